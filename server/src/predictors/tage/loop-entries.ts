import { hex } from '../../base/numbers';
import { Users } from '../parts/users';
import type { Table } from '../predictor';

export const WAYS = 4;
const TAG_BITS = 10;
const COUNT_BITS = 10;
export const MAX_COUNT = (1 << COUNT_BITS) - 1;
/** Of the confidence, and of the age. */
const LEVEL_BITS = 4;
export const TOP_LEVEL = (1 << LEVEL_BITS) - 1;

/** The loop predictor's table, four entries to a set. No tag is 0, so an unwritten entry never matches. */
export class LoopEntries implements Table {
  readonly description = 'The trip counts of loops whose exits were missed';
  readonly kind = 'entries';
  readonly bits = COUNT_BITS;
  readonly columns = ['tag', 'body', 'trips', 'so far', 'confidence', 'age'];
  readonly formats = { tag: 'code' } as const;
  readonly storageBits: number;
  /** The outcome that stays in the loop, 1 for taken. */
  readonly body: Uint8Array;
  /** How many times the branch ran on the last visit, the exit included. */
  readonly trips: Uint16Array;
  /** How many times it has stayed in the loop on this visit. */
  readonly counts: Uint16Array;
  /** How many visits in a row have had the same trips. */
  readonly confidence: Uint8Array;
  /** An entry is given away only at age 0. */
  readonly ages: Uint8Array;
  private readonly tags: Uint16Array;
  private readonly writers: Users;

  constructor(
    readonly name: string,
    readonly size: number,
  ) {
    this.storageBits = size * (TAG_BITS + 2 * COUNT_BITS + 2 * LEVEL_BITS + 1);
    this.body = new Uint8Array(size);
    this.trips = new Uint16Array(size);
    this.counts = new Uint16Array(size);
    this.confidence = new Uint8Array(size);
    this.ages = new Uint8Array(size);
    this.tags = new Uint16Array(size);
    this.writers = new Users(size);
  }

  /** The entry for a hashed address, or -1. */
  find(address: number): number {
    const first = this.firstWay(address);
    const tag = tagOf(address);
    for (let entry = first; entry < first + WAYS; entry++) if (this.tags[entry] === tag) return entry;
    return -1;
  }

  firstWay(address: number): number {
    return (address >>> 12) & (this.size - WAYS);
  }

  assign(entry: number, address: number, pc: number): void {
    this.tags[entry] = tagOf(address);
    this.writers.note(entry, pc);
  }

  row(entry: number): string[] {
    if (!this.isUsed(entry)) return ['', 'unwritten', '', '', '', ''];
    const numbers = [this.trips, this.counts, this.confidence, this.ages].map((field) =>
      String(field[entry]),
    );
    return [hex(this.tags[entry]), this.body[entry] ? 'taken' : 'not taken', ...numbers];
  }

  value(entry: number): number {
    return this.trips[entry];
  }

  heat(entry: number): number {
    return this.confidence[entry] / TOP_LEVEL;
  }

  users(entry: number): number[] {
    return this.writers.of(entry);
  }

  isUsed(entry: number): boolean {
    return this.tags[entry] !== 0;
  }
}

function tagOf(address: number): number {
  return address >>> (32 - TAG_BITS) || 1;
}
