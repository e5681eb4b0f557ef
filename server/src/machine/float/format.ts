/** An IEEE 754 binary format. Encodings are unsigned. */
export class FloatFormat {
  readonly sign: bigint;
  readonly infinity: bigint;
  /** The one NaN that operations give. */
  readonly nan: bigint;
  /** The power of two of the smallest subnormal. */
  readonly leastExponent: number;
  private readonly fractionBits: bigint;
  /** The ones that fill a register above a narrower value. */
  private readonly box: bigint;

  constructor(
    readonly bits: 32 | 64,
    /** Significant bits, the hidden one included. */
    readonly precision: number,
  ) {
    this.fractionBits = BigInt(precision - 1);
    this.sign = 1n << BigInt(bits - 1);
    this.infinity = this.sign - (1n << this.fractionBits);
    this.nan = this.infinity | (1n << (this.fractionBits - 1n));
    this.leastExponent = 3 - 2 ** (bits - precision - 1) - precision;
    this.box = (1n << 64n) - (1n << BigInt(bits));
  }

  unpack(encoding: bigint): Unpacked {
    const negative = encoding >= this.sign;
    const magnitude = encoding & ~this.sign;
    const biased = Number(magnitude >> this.fractionBits);
    const scale = Math.max(biased - 1, 0);
    const significand = magnitude - (BigInt(scale) << this.fractionBits);
    return { kind: this.kindOf(magnitude), negative, significand, exponent: this.leastExponent + scale };
  }

  /** A register's value, which is a NaN unless it is properly boxed. */
  fromRegister(register: bigint): bigint {
    return register >= this.box ? register - this.box : this.nan;
  }

  toRegister(encoding: bigint): bigint {
    return encoding | this.box;
  }

  private kindOf(magnitude: bigint): Unpacked['kind'] {
    if (magnitude < this.infinity) return magnitude === 0n ? 'zero' : 'finite';
    return magnitude === this.infinity ? 'infinite' : magnitude < this.nan ? 'signaling' : 'quiet';
  }
}

/** A zero or finite value is ±significand × 2^exponent. */
export interface Unpacked {
  readonly kind: 'zero' | 'finite' | 'infinite' | 'quiet' | 'signaling';
  readonly negative: boolean;
  readonly significand: bigint;
  readonly exponent: number;
}

export const SINGLE = new FloatFormat(32, 24);
export const DOUBLE = new FloatFormat(64, 53);

export const enum Rounding {
  NearestEven,
  TowardZero,
  Down,
  Up,
  NearestAway,
  /** In an instruction: use `frm`. */
  Dynamic = 7,
}

/** The bits of `fflags`. */
export const enum Flag {
  Inexact = 1,
  Underflow = 2,
  Overflow = 4,
  DivideByZero = 8,
  Invalid = 16,
}

export function isNan({ kind }: Unpacked): boolean {
  return kind === 'quiet' || kind === 'signaling';
}
