export interface Register {
  /** The ABI name, such as `a0`. */
  readonly name: string;
  /** `x` or `f`, which with `number` makes the other name. */
  readonly file: 'x' | 'f';
  readonly number: number;
  readonly role: string;
}

/** The numbers of the registers that the calling convention gives a part. */
export const RA = 1;
export const SP = 2;
export const GP = 3;
export const TP = 4;
export const T1 = 6;
export const A0 = 10;
export const A1 = 11;
export const A6 = 16;
export const A7 = 17;
export const FA0 = 10;

/** The upper half of an f register that holds a single. */
export const NAN_BOX = 0xffffffffn << 32n;

const TEMPORARY = 'temporary; a call may overwrite it';
const SAVED = 'saved; a call preserves it';
const RESULT = 'argument and return value';

type Run = readonly [prefix: string, first: number, last: number, role: string];
type Single = readonly [name: string, role: string];

export const X_REGISTERS = registerFile('x', [
  ['zero', 'always zero; writes are ignored'],
  ['ra', 'return address'],
  ['sp', 'stack pointer'],
  ['gp', 'global pointer'],
  ['tp', 'thread pointer'],
  ['t', 0, 2, TEMPORARY],
  ['s0', 'frame pointer (fp), or saved; a call preserves it'],
  ['s1', SAVED],
  ['a', 0, 1, RESULT],
  ['a', 2, 7, 'argument'],
  ['s', 2, 11, SAVED],
  ['t', 3, 6, TEMPORARY],
]);

export const F_REGISTERS = registerFile('f', [
  ['ft', 0, 7, TEMPORARY],
  ['fs', 0, 1, SAVED],
  ['fa', 0, 1, RESULT],
  ['fa', 2, 7, 'argument'],
  ['fs', 2, 11, SAVED],
  ['ft', 8, 11, TEMPORARY],
]);

/** By every lower-case spelling: `a0`, `x10`, `fp`, `fa0`, `f10`. */
export const REGISTERS: ReadonlyMap<string, Register> = new Map([
  ...[...X_REGISTERS, ...F_REGISTERS].flatMap((register): [string, Register][] => [
    [register.name, register],
    [register.file + register.number, register],
  ]),
  ['fp', X_REGISTERS[8]],
]);

function registerFile(file: Register['file'], entries: readonly (Run | Single)[]): readonly Register[] {
  return entries
    .flatMap((entry): Single[] => {
      if (entry.length === 2) return [entry];
      const [prefix, first, last, role] = entry;
      return Array.from({ length: last - first + 1 }, (_, i) => [prefix + (first + i), role]);
    })
    .map(([name, role], number) => ({ name, file, number, role }));
}
