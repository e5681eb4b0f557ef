import type { Simulation } from '../run/simulation';
import { entryName, entryText } from '../views/changes';
import { EVERY_STEP } from '../timeline/triggers';
import { onChange, scanTransfers } from '../timeline/watchpoints';
import { hex } from '../../base/numbers';
import { InputError } from '../../base/problem';
import type { Table } from '../../predictors/predictor';
import { integerOf, type Place, type Value } from './value';

/** A predictor's table, as the debugger names it. */
export interface NamedTable extends Pick<Table, 'name' | 'description' | 'size'> {
  /** It reads "2 (10, weakly taken)". */
  entry(index: number | bigint): Place;
  /** The first few entries that a branch has written. */
  inUse(most: number): number[];
}

export function namedTables(simulation: Simulation): NamedTable[] {
  return simulation.withTables((tables) =>
    tables.map((table) => ({
      name: table.name,
      description: table.description,
      size: table.size,
      entry: (index) => tableEntry(simulation, table, index),
      inUse: (most) => simulation.withTables(() => inUse(table, most)),
    })),
  );
}

function inUse(table: Table, most: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index < table.size && indices.length < most; index++) {
    if (table.users(index).length > 0) indices.push(index);
  }
  return indices;
}

function tableEntry(simulation: Simulation, table: Table, at: number | bigint): Place {
  if (at < 0 || at >= table.size) {
    throw new InputError(`${table.name} has entries 0 to ${table.size - 1}, not ${at}`);
  }
  const index = Number(at);
  const value = (): number => simulation.withTables(() => table.value(index));
  const words = (): string => simulation.withTables(() => entryText(table, index));
  const read = (): Value => {
    const number = value();
    return Number.isInteger(number) ? BigInt(number) : number;
  };
  const holdsAddresses = table.kind === 'targets' || table.kind === 'stack';
  const isUnsigned = table.kind === 'counters' || table.kind === 'histories';
  const write = (given: Value): void => {
    const wanted = integerOf(given);
    const most = 2 ** table.bits - 1;
    if (isUnsigned && (wanted < 0 || wanted > most)) {
      throw new InputError(`${entryName(table, index)} holds 0 to ${most}, not ${wanted}`);
    }
    simulation.withTables(() => table.write?.(index, Number(wanted)));
  };
  // A late update lands some instructions behind its branch.
  const scan = simulation.job.model.update === 'immediate' ? scanTransfers : EVERY_STEP.scan;
  return {
    read,
    show(inHex) {
      const number = (inHex || holdsAddresses) && Number.isInteger(value()) ? hex(value()) : String(value());
      return words() === number ? number : `${number} (${words()})`;
    },
    write: table.write && write,
    watch: () => onChange(scan, table.kind === 'counters' ? value : words),
  };
}
