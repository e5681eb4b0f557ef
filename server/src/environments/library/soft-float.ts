import type { Caller, Functions, Service } from '../caller';
import { type FloatWidth, nearestFloat } from '../numbers/bits';
import { INTEGER_MODES } from './libgcc';

/** libgcc's float and double arithmetic, rounded to nearest. Doubles hold every float result exactly enough. */
export const SOFT_FLOAT: readonly Functions[] = [
  arithmetic('sf', 32),
  arithmetic('df', 64),
  ...INTEGER_MODES.flatMap((integer) => [conversions('sf', 32, integer), conversions('df', 64, integer)]),
  {
    __extendsfdf2: (c) => c.returnFloat(c.float(32), 64),
    __truncdfsf2: (c) => c.returnFloat(c.float(64), 32),
  },
];

function arithmetic(mode: string, width: FloatWidth): Functions {
  const binary =
    (operate: (x: number, y: number) => number): Service =>
    (c) =>
      c.returnFloat(operate(c.float(width), c.float(width)), width);
  const comparison =
    (unordered: number): Service =>
    (c) => {
      const [x, y] = [c.float(width), c.float(width)];
      return x < y ? -1 : x > y ? 1 : x === y ? 0 : unordered;
    };
  return {
    [`__add${mode}3`]: binary((x, y) => x + y),
    [`__sub${mode}3`]: binary((x, y) => x - y),
    [`__mul${mode}3`]: binary((x, y) => x * y),
    [`__div${mode}3`]: binary((x, y) => x / y),
    [`__neg${mode}2`]: (c) => c.returnFloat(-c.float(width), width),
    [`__powi${mode}2`]: (c) => c.returnFloat(integerPower(c.float(width), c.int(), width), width),
    [`__eq${mode}2 __ne${mode}2 __lt${mode}2 __le${mode}2`]: comparison(1),
    [`__gt${mode}2 __ge${mode}2`]: comparison(-1),
    [`__unord${mode}2`]: (c) => Number([c.float(width), c.float(width)].some(Number.isNaN)),
  };
}

/** By squaring, rounded at each step. */
function integerPower(base: number, exponent: number, width: FloatWidth): number {
  const rounded = width === 32 ? Math.fround : Number;
  let power = 1;
  for (let bits = Math.abs(exponent); bits > 0; bits >>>= 1, base = rounded(base * base)) {
    if (bits & 1) power = rounded(power * base);
  }
  return exponent < 0 ? 1 / power : power;
}

function conversions(mode: string, width: FloatWidth, [integer, bits]: [string, number]): Functions {
  const fromInteger = (c: Caller, value: bigint): void =>
    c.returnFloat(Math.abs(Number(value)) < 2 ** 53 ? Number(value) : nearestFloat(value, 1n, width), width);
  const toInteger = (c: Caller, lowest: bigint, highest: bigint): void => {
    const value = Math.trunc(c.float(width));
    c.returnInteger(value <= lowest ? lowest : value < highest ? BigInt(value) : highest, bits);
  };
  const half = 1n << BigInt(bits - 1);
  return {
    [`__float${integer}${mode}`]: (c) => fromInteger(c, c.signed(bits)),
    [`__floatun${integer}${mode}`]: (c) => fromInteger(c, c.unsigned(bits)),
    [`__fix${mode}${integer}`]: (c) => toInteger(c, -half, half - 1n),
    [`__fixuns${mode}${integer}`]: (c) => toInteger(c, 0n, 2n * half - 1n),
  };
}
