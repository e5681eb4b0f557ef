import { bitLength } from '../../isa/bits';
import { DOUBLE, SINGLE } from '../../machine/float/format';

const FORMATS = { 32: SINGLE, 64: DOUBLE };
const scratch = new DataView(new ArrayBuffer(8));

export type FloatWidth = 32 | 64;

/** The number in the low `width` bits. */
export function floatFromBits(bits: bigint, width: FloatWidth): number {
  scratch.setBigUint64(0, bits, true);
  return width === 32 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
}

/** Unsigned. A NaN is RISC-V's canonical one, whatever the host made. */
export function floatToBits(value: number, width: FloatWidth): bigint {
  if (Number.isNaN(value)) return FORMATS[width].nan;
  if (width === 32) scratch.setFloat32(0, value, true);
  else scratch.setFloat64(0, value, true);
  return BigInt.asUintN(width, scratch.getBigUint64(0, true));
}

/** A finite number's magnitude as `mantissa` × 2^`exponent`, the exponent being that of its last place. */
export function decompose(value: number, width: FloatWidth): { mantissa: bigint; exponent: number } {
  const { significand, exponent } = FORMATS[width].unpack(floatToBits(value, width));
  return { mantissa: significand, exponent };
}

export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

/** `top` ÷ `bottom` to the nearest integer, with ties to even. */
export function divideRounded(top: bigint, bottom: bigint): bigint {
  const quotient = top / bottom;
  const excess = 2n * (top % bottom) - bottom;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** `mantissa` × 2^`twos` × 10^`tens` as a numerator and a denominator. */
export function ratio(mantissa: bigint, twos: number, tens: number): [bigint, bigint] {
  const power = (twos: number, tens: number): bigint =>
    (10n ** BigInt(Math.max(tens, 0))) << BigInt(Math.max(twos, 0));
  return [mantissa * power(twos, tens), power(-twos, -tens)];
}

/** The float nearest to `top` ÷ `bottom`, rounded once. */
export function nearestFloat(top: bigint, bottom: bigint, width: FloatWidth): number {
  if (top < 0n) return -nearestFloat(-top, bottom, width);
  const { precision, leastExponent: lowest } = FORMATS[width];
  const scaled = (exponent: number): [bigint, bigint] =>
    exponent < 0 ? [top << BigInt(-exponent), bottom] : [top, bottom << BigInt(exponent)];
  const guess = bitLength(top) - bitLength(bottom);
  const [high, low] = scaled(guess);
  const exponent = Math.max(guess + Number(high >= low) - precision, lowest);
  const value = Number(divideRounded(...scaled(exponent))) * 2 ** exponent;
  return width === 32 ? Math.fround(value) : value;
}
