/** A seeded source of awkward operands. */
export class Values {
  constructor(private state: number) {}

  below(bound: number) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % bound;
  }

  pick<T>(items: readonly T[]) {
    return items[this.below(items.length)];
  }

  bits(count: number) {
    return BigInt.asUintN(count, (BigInt(this.below(2 ** 32)) << 32n) | BigInt(this.below(2 ** 32)));
  }

  integer() {
    const nearPowerOfTwo = (power: number) => (1n << BigInt(power)) + BigInt(this.below(3) - 1);
    const magnitude = this.pick([
      () => BigInt(this.below(3)),
      () => nearPowerOfTwo(this.pick([7, 15, 24, 31, 32, 53, 63])),
      () => nearPowerOfTwo(this.below(64)),
      () => this.bits(this.below(64)) << BigInt(this.below(32)),
      () => this.bits(64),
    ])();
    return BigInt.asUintN(64, this.below(2) ? magnitude : -magnitude);
  }

  /** A register holding a single, now and then badly boxed, or a double. */
  float(isDouble: boolean) {
    const [exponentBits, fractionBits] = isDouble ? [11, 52] : [8, 23];
    const bias = 2 ** (exponentBits - 1) - 1;
    const near = (exponent: number) => exponent + this.below(5) - 2;
    const exponent = this.pick([
      () => this.pick([0, 0, 1, 2 * bias, 2 * bias + 1]),
      () => near(bias),
      () => near(bias),
      () => near(bias),
      () => near(bias + this.pick([-fractionBits, fractionBits, 31, 63])),
      () =>
        near(
          bias + this.pick([-1, 1]) * this.pick([bias >> 1, 63, isDouble ? 450 : 12, isDouble ? 126 : 100]),
        ),
      () => this.below(2 * bias),
    ])();
    const fraction = this.pick([
      () => 0n,
      () => this.bits(2),
      () => ~this.bits(2),
      () => this.bits(3) << BigInt(fractionBits - 3),
      () => (this.bits(3) << BigInt(fractionBits - 3)) | (1n << BigInt(this.below(fractionBits))),
      () => this.bits(64),
    ])();
    const head = BigInt((this.below(2) << exponentBits) | exponent);
    const bits = (head << BigInt(fractionBits)) | BigInt.asUintN(fractionBits, fraction);
    return isDouble ? bits : bits | ((this.below(50) ? 0xffffffffn : this.bits(32)) << 32n);
  }
}
