import { bit } from '../../base/bit';

/** Stands for a deadline that is too long past to hold anything up. */
const PAST = -(2 ** 30);

/**
 * The core's timing state as a row of numbers, with cycles counted from `base`, so that it is the same whenever
 * the core is in the same situation. A unit's `exchange` method passes each field through here and keeps what
 * comes back. That one method then both takes a snapshot and restores one.
 */
export class Snapshot {
  /** Deadlines before this cycle are past. */
  horizon = 0;
  private at = 0;

  /** Restores `values` if they are given. */
  constructor(
    readonly base: number,
    readonly values: number[] = [],
  ) {}

  address(address: number): number {
    if (this.at === this.values.length) this.values.push(address);
    return this.values[this.at++];
  }

  integer(value: number): number {
    return this.address(value) | 0;
  }

  flag(flag: boolean): boolean {
    return this.integer(bit(flag)) !== 0;
  }

  cycle(cycle: number): number {
    return this.base + this.integer(cycle - this.base);
  }

  /** A cycle that matters only until it is past, and then becomes 0. */
  deadline(cycle: number): number {
    const offset = this.integer(cycle < this.horizon || cycle === 0 ? PAST : cycle - this.base);
    return offset === PAST ? 0 : this.base + offset;
  }

  /** The `latest` deadlines of a ring that has taken `count`. */
  deadlines(ring: number[], count = 0, latest = ring.length): void {
    for (let age = 1; age <= latest; age++) {
      const entry = (count - age + ring.length) % ring.length;
      ring[entry] = this.deadline(ring[entry]);
    }
  }
}

/**
 * A table of cycle numbers. It is a plain array for speed: V8 then computes with small integers, where a
 * Float64Array would turn every cycle in the model into a double, and an Int32Array would overflow.
 */
export function cycleTable(length: number): number[] {
  return Array.from({ length }, () => 0);
}
