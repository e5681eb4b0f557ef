import { bitLength } from '../../isa/bits';
import { Flag, isNan, Rounding, type Unpacked } from './format';
import type { Rounder } from './rounder';

// Each operation works out its result exactly, in integers, and rounds once.

export function add(to: Rounder, a: Unpacked, b: Unpacked): bigint {
  if (to.seesNan(a, b)) return to.format.nan;
  if (a.kind === 'infinite' && b.kind === 'infinite' && a.negative !== b.negative) return to.invalid();
  if (a.kind === 'infinite' || b.kind === 'infinite')
    return to.infinity((a.kind === 'infinite' ? a : b).negative);
  const exponent = Math.min(a.exponent, b.exponent);
  const sum = scaled(a, exponent) + scaled(b, exponent);
  if (sum === 0n) return to.signed(a.negative === b.negative ? a.negative : to.mode === Rounding.Down, 0n);
  return to.round(sum < 0n, sum < 0n ? -sum : sum, exponent);
}

export function multiply(to: Rounder, a: Unpacked, b: Unpacked): bigint {
  return to.seesNan(a, b) ? to.format.nan : convert(to, product(a, b));
}

export function multiplyAdd(to: Rounder, a: Unpacked, b: Unpacked, c: Unpacked): bigint {
  if (!isNan(a) && !isNan(b)) return add(to, product(a, b), c);
  to.seesNan(a, b, c);
  return to.format.nan;
}

export function divide(to: Rounder, a: Unpacked, b: Unpacked): bigint {
  if (to.seesNan(a, b)) return to.format.nan;
  if (a.kind === b.kind && a.kind !== 'finite') return to.invalid();
  const negative = a.negative !== b.negative;
  if (a.kind === 'finite' && b.kind === 'zero') to.flags |= Flag.DivideByZero;
  if (a.kind === 'infinite' || b.kind === 'zero') return to.infinity(negative);
  if (b.kind === 'infinite') return to.signed(negative, 0n);
  const extra = 2 * to.format.precision + 2;
  const dividend = a.significand << BigInt(extra);
  const quotient = dividend / b.significand;
  const isExact = quotient * b.significand === dividend;
  return to.round(negative, withStickyBit(quotient, isExact), a.exponent - b.exponent - extra - 1);
}

export function squareRoot(to: Rounder, a: Unpacked): bigint {
  if (a.negative && (a.kind === 'finite' || a.kind === 'infinite')) return to.invalid();
  if (a.kind !== 'finite') return convert(to, a);
  const extra = 2 * to.format.precision + 4 + (a.exponent & 1);
  const square = a.significand << BigInt(extra);
  const root = integerRoot(square);
  return to.round(false, withStickyBit(root, root * root === square), (a.exponent - extra) / 2 - 1);
}

export function convert(to: Rounder, a: Unpacked): bigint {
  if (to.seesNan(a)) return to.format.nan;
  return a.kind === 'infinite' ? to.infinity(a.negative) : to.round(a.negative, a.significand, a.exponent);
}

export function negated(a: Unpacked): Unpacked {
  return { ...a, negative: !a.negative };
}

/** Below, at or above zero as `a` is to `b`, neither being a NaN. The two zeros are equal. */
export function compare(a: Unpacked, b: Unpacked): number {
  // An infinity unpacks as the power of two just beyond the finite values.
  const exponent = Math.min(a.exponent, b.exponent);
  const difference = scaled(a, exponent) - scaled(b, exponent);
  return difference < 0n ? -1 : Number(difference > 0n);
}

/** The minimum or maximum, in which -0 is less than +0 and a NaN loses to a number. */
export function extreme(to: Rounder, a: Unpacked, b: Unpacked, sought: 'min' | 'max'): bigint {
  if (to.seesNan(a, b)) return convert(to, isNan(a) ? b : a);
  const order = compare(a, b) || Number(b.negative) - Number(a.negative);
  return convert(to, order < 0 === (sought === 'min') ? a : b);
}

/** The number of the bit that `fclass` sets. */
export function classify({ kind, negative, significand }: Unpacked, precision: number): number {
  if (kind === 'signaling' || kind === 'quiet') return kind === 'signaling' ? 8 : 9;
  const size = kind === 'zero' ? 0 : kind === 'infinite' ? 3 : bitLength(significand) < precision ? 1 : 2;
  return negative ? 3 - size : 4 + size;
}

/** Exact. Zero times infinity gives a signaling NaN, so that whatever uses it is invalid. */
function product(a: Unpacked, b: Unpacked): Unpacked {
  const hasZero = a.kind === 'zero' || b.kind === 'zero';
  const hasInfinity = a.kind === 'infinite' || b.kind === 'infinite';
  return {
    kind: hasInfinity ? (hasZero ? 'signaling' : 'infinite') : hasZero ? 'zero' : 'finite',
    negative: a.negative !== b.negative,
    significand: a.significand * b.significand,
    exponent: a.exponent + b.exponent,
  };
}

/** The signed value in units of 2^exponent. */
function scaled(a: Unpacked, exponent: number): bigint {
  return (a.negative ? -a.significand : a.significand) << BigInt(a.exponent - exponent);
}

/** One more low bit, set if something was cut off, so that rounding sees it. */
function withStickyBit(truncated: bigint, isExact: boolean): bigint {
  return (truncated << 1n) | BigInt(!isExact);
}

/** Newton's method, from just above the host's estimate. */
function integerRoot(square: bigint): bigint {
  let root = BigInt(Math.ceil(Math.sqrt(Number(square)) * (1 + 2 ** -50)));
  while (root * root > square) root = (root + square / root) >> 1n;
  return root;
}
