import { hash } from '../parts/indexing';

/** The hashed address, from which all but the base table start. */
export function hashedAddress(pc: number, shift: number): number {
  return hash(pc >>> shift, 0);
}

/** A signed counter, from `-limit` to `limit - 1`, moved one step. */
export function stepped(counter: number, up: boolean, limit: number): number {
  return up ? (counter < limit - 1 ? counter + 1 : counter) : counter > -limit ? counter - 1 : counter;
}

/** How far a signed counter is from changing sides: 0 for both 0 and -1. */
export function strength(counter: number): number {
  return counter ^ (counter >> 31);
}
