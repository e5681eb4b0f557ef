import { NOW } from '../parts/in-flight';

/** The slot of `predict`, which `update` then trains. */
export const LATEST = NOW + 1;
export const TAGE_SLOTS = LATEST + 1;

/** A signed counter, from `-limit` to `limit - 1`, moved one step. */
export function stepped(counter: number, up: boolean, limit: number): number {
  return up ? (counter < limit - 1 ? counter + 1 : counter) : counter > -limit ? counter - 1 : counter;
}

/** How far a signed counter is from changing sides: 0 for both 0 and -1. */
export function strength(counter: number): number {
  return counter ^ (counter >> 31);
}

/** A seeded source of random bits, as a shift register in hardware would be. */
export class Dice {
  readonly storageBits = 32;
  private state = 1;

  /** True once in 2^bits times. */
  rolls(bits: number): boolean {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state & ((1 << bits) - 1)) === 0;
  }
}
