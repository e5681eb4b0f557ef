import { bitLength } from '../../isa/bits';
import { multiplyAdd } from '../../machine/float/arithmetic';
import { DOUBLE, Rounding, SINGLE } from '../../machine/float/format';
import { Rounder } from '../../machine/float/rounder';
import type { Caller, Functions, Result, Service } from '../caller';
import { decompose, floatFromBits, floatToBits, type FloatWidth, isNegative } from '../numbers/bits';

// prettier-ignore
const AS_IN_JAVASCRIPT = [
  'sqrt', 'cbrt', 'hypot', 'exp', 'expm1', 'log', 'log2', 'log10', 'log1p', 'sin', 'cos', 'tan',
  'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh', 'atan2', 'floor', 'ceil', 'trunc',
] as const;

/** Each takes as many floats as it has parameters. */
const PLAIN: Readonly<Record<string, (x: number, y: number) => number>> = {
  ...Object.fromEntries(AS_IN_JAVASCRIPT.map((name) => [name, Math[name]])),
  fabs: Math.abs,
  round: roundAway,
  rint: roundToEven,
  nearbyint: roundToEven,
  exp2: (x) => 2 ** x,
  // C differs from JavaScript on powers of 1 and -1.
  pow: (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y),
  remainder,
  fmod: (x, y) => x % y,
  fmin: (x, y) => (Number.isNaN(x) ? y : Number.isNaN(y) ? x : Math.min(x, y)),
  fmax: (x, y) => (Number.isNaN(x) ? y : Number.isNaN(y) ? x : Math.max(x, y)),
  fdim: (x, y) => (x <= y ? 0 : x - y),
  copysign: (x, y) => (isNegative(y) ? -Math.abs(x) : Math.abs(x)),
};

const MIXED: Readonly<Record<string, (c: Caller, width: FloatWidth) => Result>> = {
  // What the headers' macros call. Any NaN counts as quiet.
  __issignaling: () => 0,
  isnan: (c, width) => Number(Number.isNaN(c.float(width))),
  finite: (c, width) => Number(Number.isFinite(c.float(width))),
  fma(c, width) {
    const to = toNearest(width);
    const [x, y, z] = [0, 1, 2].map(() => to.format.unpack(floatToBits(c.float(width), width)));
    c.returnFloat(floatFromBits(multiplyAdd(to, x, y, z), width), width);
  },
  ldexp: scale,
  scalbn: scale,
  lround: (c, width) => toLong(c, roundAway(c.float(width))),
  lrint: (c, width) => toLong(c, roundToEven(c.float(width))),
  llrint: (c, width) => toLong(c, roundToEven(c.float(width))),
  llround: (c, width) => toLong(c, roundAway(c.float(width))),
  frexp(c, width) {
    const value = c.float(width);
    const { mantissa, exponent } = decompose(value, 64);
    const power = value === 0 || !Number.isFinite(value) ? 0 : exponent + bitLength(mantissa);
    c.memory.setInteger(c.pointer(), 4, power);
    c.returnFloat(scaled(value, -power, width), width);
  },
  modf(c, width) {
    const value = c.float(width);
    store(c, Math.trunc(value), width);
    c.returnFloat(Math.abs(value) === Infinity ? 1 / value : value % 1, width);
  },
  sincos(c, width) {
    const angle = c.float(width);
    store(c, Math.sin(angle), width);
    store(c, Math.cos(angle), width);
  },
};

/** libm, for doubles and, with an `f`, for floats. */
export const MATH = ([64, 32] as const).map((width): Functions => {
  const suffix = width === 32 ? 'f' : '';
  const functions: Record<string, Service> = {
    [`__fpclassify${suffix || 'd'}`]: (c) => classOf(c.float(width), 2 ** (width === 32 ? -126 : -1022)),
  };
  for (const [name, f] of Object.entries(PLAIN)) {
    functions[name + suffix] = (c) =>
      c.returnFloat(f(c.float(width), f.length > 1 ? c.float(width) : 0), width);
  }
  for (const [name, run] of Object.entries(MIXED)) functions[name + suffix] = (c) => run(c, width);
  return functions;
});

/** FP_NAN, FP_INFINITE, FP_ZERO, FP_SUBNORMAL or FP_NORMAL. */
function classOf(x: number, leastNormal: number): number {
  const size = Math.abs(x);
  return [Number.isNaN(x), size === Infinity, size === 0, size < leastNormal, true].indexOf(true);
}

function roundAway(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

function roundToEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

/** `x` less the nearest multiple of `y`, the even one in a tie. Each step is exact. */
function remainder(x: number, y: number): number {
  const size = Math.abs(y);
  const [rest, isOdd] = [Math.abs(x % y), Math.abs(x % (2 * y)) >= size];
  const nearest = rest > size - rest || (rest === size - rest && isOdd) ? rest - size : rest;
  return isNegative(x) ? -nearest : nearest;
}

function toLong(c: Caller, value: number): void {
  c.returnInteger(Number.isFinite(value) ? BigInt(value) : 0n, 64);
}

function store(c: Caller, value: number, width: FloatWidth): void {
  c.memory.setInteger(c.pointer(), width / 8, floatToBits(value, width));
}

function scale(c: Caller, width: FloatWidth): void {
  c.returnFloat(scaled(c.float(width), c.int(), width), width);
}

/** `value` × 2^`power`, rounded once, also where that power of two is not itself a double. */
function scaled(value: number, power: number, width: FloatWidth): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const { mantissa, exponent } = decompose(value, 64);
  const bounded = Math.max(-4096, Math.min(4096, power));
  return floatFromBits(toNearest(width).round(value < 0, mantissa, exponent + bounded), width);
}

function toNearest(width: FloatWidth): Rounder {
  return new Rounder(width === 32 ? SINGLE : DOUBLE, Rounding.NearestEven);
}
