/** A seeded source of random bits, as a shift register in hardware would be. */
export class Dice {
  readonly storageBits = 16;
  private state = 1;

  /** From 0 to 2^bits - 1. */
  roll(bits: number): number {
    let { state } = this;
    state ^= (state << 7) & 0xffff;
    state ^= state >> 9;
    state ^= (state << 8) & 0xffff;
    this.state = state;
    return state & ((1 << bits) - 1);
  }
}
