import { hex } from '../../base/numbers';
import { counterWords } from '../parts/counters';
import { Users } from '../parts/users';
import type { Table } from '../predictor';

export const COUNTER_BITS = 3;
export const COUNTER_LIMIT = 1 << (COUNTER_BITS - 1);

/** The entries of all of TAGE's tagged tables, end to end. No tag is 0, so an unwritten entry never matches. */
export class TaggedEntries {
  readonly tags: Uint16Array;
  /** Signed: taken from 0 up. */
  readonly counters: Int8Array;
  readonly useful: Uint8Array;
  private readonly users: Users;

  constructor(size: number) {
    this.tags = new Uint16Array(size);
    this.counters = new Int8Array(size);
    this.useful = new Uint8Array(size);
    this.users = new Users(size);
  }

  allocate(entry: number, tag: number, taken: boolean, pc: number): void {
    this.tags[entry] = tag;
    this.counters[entry] = taken ? 0 : -1;
    this.users.note(entry, pc);
  }

  age(): void {
    const { useful } = this;
    for (let entry = 0; entry < useful.length; entry++) useful[entry] >>= 1;
  }

  /** "weakly taken". */
  words(entry: number): string {
    return counterWords(this.counters[entry] + COUNTER_LIMIT, COUNTER_BITS);
  }

  /** Shows `size` entries from `first` on. */
  table(name: string, description: string, first: number, size: number): Table {
    const isUsed = (index: number): boolean => this.tags[first + index] !== 0;
    const value = (index: number): number => this.counters[first + index];
    const row = (entry: number): string[] => [
      hex(this.tags[entry]),
      String(this.counters[entry]),
      this.words(entry),
      String(this.useful[entry]),
    ];
    return {
      name,
      description,
      kind: 'entries',
      size,
      bits: COUNTER_BITS,
      columns: ['tag', 'counter', 'state', 'useful'],
      row: (index) => (isUsed(index) ? row(first + index) : ['', '', 'unwritten', '']),
      value,
      heat: (index) => (isUsed(index) ? (2 * value(index) + 1) / (2 * COUNTER_LIMIT - 1) : 0),
      users: (index) => this.users.of(first + index),
      isUsed,
    };
  }
}
