import { bitLength } from '../../isa/bits';
import { Flag, type FloatFormat, isNan, Rounding, type Unpacked } from './format';

/** Turns exact results into encodings, in one format and rounding mode, and gathers the flags raised. */
export class Rounder {
  flags = 0;

  constructor(
    readonly format: FloatFormat,
    readonly mode: Rounding,
  ) {}

  /** Encodes ±significand × 2^exponent. */
  round(negative: boolean, significand: bigint, exponent: number): bigint {
    const { precision, leastExponent, infinity } = this.format;
    if (significand === 0n) return this.signed(negative, 0n);
    const excess = bitLength(significand) - precision;
    const shift = Math.max(excess, leastExponent - exponent);
    const rounded = this.shiftRight(negative, significand, shift);
    // A carry out of the significand raises the exponent field, which is just what it should do.
    const magnitude = (BigInt(exponent + shift - leastExponent) << BigInt(precision - 1)) + rounded;
    if (magnitude >= infinity) {
      this.flags |= Flag.Overflow | Flag.Inexact;
      const saturates =
        this.mode === Rounding.TowardZero || this.mode === (negative ? Rounding.Up : Rounding.Down);
      return this.signed(negative, saturates ? infinity - 1n : infinity);
    }
    if (rounded << BigInt(shift) !== significand) {
      // RISC-V looks for a tiny result after rounding, as if the exponent had no bound.
      const isTiny =
        shift > excess &&
        bitLength(this.shiftRight(negative, significand, excess)) + excess + exponent <
          leastExponent + precision;
      this.flags |= isTiny ? Flag.Underflow | Flag.Inexact : Flag.Inexact;
    }
    return this.signed(negative, magnitude);
  }

  /** Converts to an integer of `bits` bits, or to the nearest end of its range. */
  toInteger(value: Unpacked, bits: number, signed: boolean): bigint {
    const { kind, negative, significand, exponent } = value;
    const max = BigInt.asUintN(signed ? bits - 1 : bits, -1n);
    const min = signed ? ~max : 0n;
    if (kind === 'zero' || kind === 'finite') {
      const magnitude = this.shiftRight(negative, significand, -exponent);
      const integer = negative ? -magnitude : magnitude;
      if (integer >= min && integer <= max) {
        if (magnitude << BigInt(-exponent) !== significand) this.flags |= Flag.Inexact;
        return integer;
      }
    }
    this.flags |= Flag.Invalid;
    return negative && !isNan(value) ? min : max;
  }

  signed(negative: boolean, magnitude: bigint): bigint {
    return negative ? magnitude | this.format.sign : magnitude;
  }

  infinity(negative: boolean): bigint {
    return this.signed(negative, this.format.infinity);
  }

  invalid(): bigint {
    this.flags |= Flag.Invalid;
    return this.format.nan;
  }

  /** Whether any operand is a NaN. A signaling one raises the invalid flag. */
  seesNan(...operands: Unpacked[]): boolean {
    if (operands.some(({ kind }) => kind === 'signaling')) this.flags |= Flag.Invalid;
    return operands.some(isNan);
  }

  private shiftRight(negative: boolean, magnitude: bigint, shift: number): bigint {
    const kept = magnitude >> BigInt(shift);
    const lost = shift > 0 ? BigInt.asUintN(shift, magnitude) : 0n;
    if (lost === 0n) return kept;
    const half = 1n << BigInt(shift - 1);
    switch (this.mode) {
      case Rounding.NearestEven:
        return lost === half ? kept + (kept & 1n) : kept + BigInt(lost > half);
      case Rounding.NearestAway:
        return kept + BigInt(lost >= half);
      default:
        return kept + BigInt(this.mode === (negative ? Rounding.Down : Rounding.Up));
    }
  }
}
