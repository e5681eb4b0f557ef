/** The generator that `java.util.Random` specifies, so that a seeded RARS program gets its own numbers. */
export class JavaRandom {
  private state: bigint;

  constructor(seed: number) {
    this.state = BigInt.asUintN(48, BigInt(seed) ^ 0x5deece66dn);
  }

  /** The next `count` bits; signed if there are 32. */
  bits(count: number): number {
    this.state = BigInt.asUintN(48, this.state * 0x5deece66dn + 11n);
    return Number(this.state >> BigInt(48 - count)) | 0;
  }

  bytes(length: number): Uint8Array {
    return Uint8Array.from({ length }, () => this.bits(8));
  }

  below(bound: number): number {
    if ((bound & (bound - 1)) === 0) return Math.floor(this.bits(31) / (2 ** 31 / bound));
    const unbiased = 2 ** 31 - (2 ** 31 % bound);
    for (;;) {
      const value = this.bits(31);
      if (value < unbiased) return value % bound;
    }
  }

  float(): number {
    return this.bits(24) / 2 ** 24;
  }

  double(): number {
    return (this.bits(26) * 2 ** 27 + this.bits(27)) / 2 ** 53;
  }
}

const LAG = 31;

/** The additive feedback generator behind glibc's `rand`, so that a C program gets the numbers it does on Linux. */
export class CRandom {
  private readonly words = new Int32Array(LAG);
  private index = 0;

  constructor(seed = 1) {
    this.words[0] = seed || 1;
    for (let i = 1; i < LAG; i++) {
      const word = (16807 * this.words[i - 1]) % 0x7fffffff;
      this.words[i] = word < 0 ? word + 0x7fffffff : word;
    }
    for (let i = 0; i < 10 * LAG; i++) this.next();
  }

  next(): number {
    const front = (this.index + 3) % LAG;
    this.words[front] += this.words[this.index];
    this.index = (this.index + 1) % LAG;
    return this.words[front] >>> 1;
  }
}
