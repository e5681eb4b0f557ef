/** GNU's own order; C's; or Ripes's, which works from right to left with no order at all. */
export type Precedence = 'gnu' | 'c' | 'none';

export interface Operator {
  readonly mark: string;
  /** Higher binds tighter. */
  readonly rank: number;
  /** On signed 64-bit values. Undefined for a division by zero. */
  apply(left: bigint, right: bigint): bigint | undefined;
  /** Whether only the distance between its operands matters. */
  readonly relative: boolean;
}

type Apply = Operator['apply'];

const wrap = (value: bigint): bigint => BigInt.asIntN(64, value);
const shiftable = (count: bigint): boolean => count >= 0n && count < 64n;

const ARITHMETIC: Readonly<Record<string, Apply>> = {
  '*': (a, b) => wrap(a * b),
  '/': (a, b) => (b === 0n ? undefined : wrap(a / b)),
  '%': (a, b) => (b === 0n ? undefined : a % b),
  '<<': (a, b) => (shiftable(b) ? wrap(a << b) : 0n),
  '>>': (a, b) => (shiftable(b) ? wrap(BigInt.asUintN(64, a) >> b) : 0n),
  '|': (a, b) => a | b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '!': (a, b) => a | ~b,
  '+': (a, b) => wrap(a + b),
  '-': (a, b) => wrap(a - b),
  '&&': (a, b) => BigInt(a !== 0n && b !== 0n),
  '||': (a, b) => BigInt(a !== 0n || b !== 0n),
};

const COMPARISONS: Readonly<Record<string, (a: bigint, b: bigint) => boolean>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<>': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** `ranks` go from loosest to tightest, and `truth` is what a true comparison gives. */
function operators(ranks: string[], truth: bigint, own: Record<string, Apply> = {}): Map<string, Operator> {
  const table = new Map<string, Operator>();
  ranks.forEach((marks, rank) => {
    for (const mark of marks.split(' ')) {
      const apply = own[mark] ?? ARITHMETIC[mark] ?? ((a, b) => (COMPARISONS[mark](a, b) ? truth : 0n));
      table.set(mark, { mark, rank, apply, relative: mark === '-' || mark in COMPARISONS });
    }
  });
  return table;
}

export const OPERATORS: Readonly<Record<Precedence, ReadonlyMap<string, Operator>>> = {
  gnu: operators(['||', '&&', '== != <> < <= > >=', '+ -', '| & ^ !', '* / % << >>'], -1n),
  c: operators(['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'], 1n, {
    '>>': (a, b) => a >> (shiftable(b) ? b : 63n),
  }),
  none: operators(['+ - * / % | & ^ << >>'], 1n),
};

export const PLUS = OPERATORS.c.get('+')!;
export const MINUS = OPERATORS.c.get('-')!;

/** Each prefix operator as a binary one with a fixed left operand. */
export const PREFIXES: ReadonlyMap<string, readonly [bigint, Operator]> = new Map([
  ['+', [0n, PLUS]],
  ['-', [0n, MINUS]],
  ['~', [-1n, OPERATORS.c.get('^')!]],
  ['!', [0n, OPERATORS.c.get('==')!]],
]);

/** Whether C would work out `left` before `right` in `a left b right c`, where that can change the result. */
export function usuallyComesFirst({ mark: left }: Operator, { mark: right }: Operator): boolean {
  const associates = left === right ? '+*&|^'.includes(left) : left === '+' && right === '-';
  return !associates && OPERATORS.c.get(left)!.rank >= OPERATORS.c.get(right)!.rank;
}
