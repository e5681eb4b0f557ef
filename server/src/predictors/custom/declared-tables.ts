import type { Predictor, Table } from '../../../../examples/custom/hunch-predictor';
import { MAX_ENTRIES } from '../parts/common-options';

/** The tables that a user's predictor declares, or else its arrays of numbers. Throws if one is malformed. */
export function declaredTables(predictor: Predictor): readonly Table[] {
  const tables = predictor.tables ?? arraysOf(predictor);
  const valid = (table?: Partial<Table>): boolean =>
    /^[a-z_]\w*$/i.test(table?.name ?? '') &&
    isWithin(table?.size, MAX_ENTRIES) &&
    isWithin(table?.bits, 64) &&
    typeof table?.value === 'function';
  if (Array.isArray(tables) && tables.every(valid)) return tables;
  throw new Error('tables must be a list of { name, size, bits, value(index) }, each name an identifier');
}

function arraysOf(predictor: Predictor): Table[] {
  const fields = predictor as unknown as Record<string, ArrayLike<number> & { BYTES_PER_ELEMENT?: number }>;
  return Object.keys(fields)
    .filter((name) => /^[a-z_]\w*$/i.test(name) && typeof fields[name]?.[0] === 'number')
    .filter((name) => isWithin(fields[name].length, MAX_ENTRIES))
    .map((name) => ({
      name,
      size: fields[name].length,
      bits: 8 * (fields[name].BYTES_PER_ELEMENT ?? 4),
      value: (index) => fields[name][index],
    }));
}

function isWithin(value: number | undefined, most: number): boolean {
  return value !== undefined && Number.isInteger(value) && value >= 1 && value <= most;
}
