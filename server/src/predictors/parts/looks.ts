import { binary } from '../../base/numbers';
import type { Role, Table } from '../predictor';

const ROLES = new Map<string, Role>([
  ['PHT', { fullName: 'pattern history table', question: 'which way?' }],
  ['BHT', { fullName: 'branch history table' }],
  ['BTB', { fullName: 'branch target buffer', question: 'where to?' }],
  ['RAS', { fullName: 'return address stack', question: 'back where?' }],
  ['GHR', { fullName: 'global history register' }],
  ['RetiredGHR', { fullName: 'the same, as of commit' }],
]);

export type Heading = Pick<Table, 'name' | 'role'>;

export function headingOf(name: string, suffix = ''): Heading {
  return { name: name + suffix, role: ROLES.get(name) };
}

/** How the number in a table's entry is shown. */
export interface Look extends Pick<Table, 'kind' | 'bits' | 'columns' | 'formats'> {
  cells(entry: number): string[];
  heat(entry: number): number;
  /** Its main field, if that is not the whole number. */
  value?(entry: number): number;
  /** The entry with that main field. Absent if the debugger may not edit it. */
  edited?(value: number): number;
  /** In words, if the cells will not do. */
  state?(entry: number): string;
  /** The main field is a counter whose upper half predicts taken. */
  readonly predicts?: boolean;
}

/** A table whose entries are `at` each index. It knows of no users. */
export function tableOf(
  heading: Heading & Pick<Table, 'description' | 'size'>,
  look: Look,
  at: (index: number) => number,
): Table {
  const { kind, bits, columns, formats } = look;
  return {
    ...{ ...heading, kind, bits, columns, formats },
    row: (index) => look.cells(at(index)),
    value: (index) => look.value?.(at(index)) ?? at(index),
    heat: (index) => look.heat(at(index)),
    users: () => [],
  };
}

/** What the lower and the upper half of a counter's range stand for. */
export type Sides = readonly [string, string];

export function counterLook(bits: number, sides?: Sides): Look {
  const top = 2 ** bits - 1;
  const clamped = (value: number): number => Math.min(Math.max(value || 0, 0), top);
  return {
    kind: 'counters',
    bits,
    columns: ['counter', 'state'],
    formats: { counter: 'code' },
    cells: (value) => [binary(value, bits), counterWords(value, bits, sides)],
    heat: (value) => (2 * clamped(value)) / top - 1,
    edited: clamped,
    predicts: !sides,
  };
}

/** "weakly taken". */
function counterWords(value: number, bits: number, sides: Sides = ['not taken', 'taken']): string {
  const half = 2 ** (bits - 1);
  const side = sides[Number(value >= half)];
  if (bits === 1) return side;
  if (value === 0 || value === 2 * half - 1) return `strongly ${side}`;
  return value === half || value === half - 1 ? `weakly ${side}` : side;
}

export function historyLook(bits: number): Look {
  return {
    kind: 'histories',
    bits,
    columns: ['history'],
    formats: { history: 'code' },
    cells: (history) => [binary(history, bits)],
    heat: (history) => bits && (2 * binary(history, bits).replaceAll('0', '').length) / bits - 1,
    value: (history) => history >>> 0,
    edited: (value) => value & (2 ** bits - 1),
  };
}
