import { grown } from '../../base/arrays';
import { hex } from '../../base/numbers';
import { Directory } from '../parts/directory';
import { counterLook, tableOf } from '../parts/looks';
import { Users } from '../parts/users';
import type { Table } from '../predictor';
import { stepped } from './arithmetic';

export const COUNTER_BITS = 3;
export const COUNTER_LIMIT = 1 << (COUNTER_BITS - 1);
const MAX_PRIVATE_ENTRIES = 1 << 18;

/**
 * The entries of all of TAGE's tagged tables, end to end. No tag is 0, so an unwritten entry never matches.
 * An *index* is a place in the hardware and an *entry* a place in these arrays; they differ only in a twin.
 */
export class TaggedEntries {
  tags: Uint16Array;
  /** Signed: taken from 0 up. */
  counters: Int8Array;
  useful: Uint8Array;
  readonly users: Users;
  /** In a twin no branch evicts another's entry. Entry 0 stays blank, and stands for all that are unwritten. */
  private readonly directory: Directory | undefined;
  /** For each index, the `ownerBit` of every branch that has an entry there. It spares most searches. */
  private readonly owners: Int32Array;

  constructor(size: number, twin = false) {
    this.directory = twin ? new Directory(MAX_PRIVATE_ENTRIES) : undefined;
    this.owners = new Int32Array(twin ? size : 0);
    this.tags = new Uint16Array(size);
    this.counters = new Int8Array(size);
    this.useful = new Uint8Array(size);
    this.users = new Users(size);
  }

  /** The entry that a branch reads at an index. */
  locate(index: number, pc: number): number {
    if (!this.directory) return index;
    return this.owners[index] & ownerBit(pc) ? this.directory.find(pc, index) + 1 : 0;
  }

  allocate(index: number, pc: number, tag: number, taken: boolean): void {
    const entry = this.reserve(index, pc);
    this.tags[entry] = tag;
    this.counters[entry] = taken ? 0 : -1;
    this.users.note(index, pc);
  }

  train(entry: number, taken: boolean): void {
    this.counters[entry] = stepped(this.counters[entry], taken, COUNTER_LIMIT);
  }

  age(): void {
    const { useful } = this;
    for (let entry = 0; entry < useful.length; entry++) useful[entry] >>= 1;
  }

  /** Shows the entries from `first` on. Counters are shown unsigned, like all others. */
  table(heading: Parameters<typeof tableOf>[0], first: number): Table {
    const unsigned = (index: number): number => this.counters[first + index] + COUNTER_LIMIT;
    const counters = tableOf(heading, counterLook(COUNTER_BITS), unsigned);
    const isUsed = (index: number): boolean => this.tags[first + index] !== 0;
    return {
      ...counters,
      kind: 'entries',
      columns: ['tag', 'counter', 'state', 'useful'],
      formats: { tag: 'code', counter: 'code' },
      row: (index) =>
        isUsed(index)
          ? [hex(this.tags[first + index]), ...counters.row(index), String(this.useful[first + index])]
          : ['', '', 'unwritten', ''],
      heat: (index) => (isUsed(index) ? counters.heat(index) : 0),
      users: (index) => this.users.of(first + index),
      isUsed,
      write: (index, written) => {
        this.counters[first + index] = Math.min(Math.max(written, 0), 2 * COUNTER_LIMIT - 1) - COUNTER_LIMIT;
      },
    };
  }

  private reserve(index: number, pc: number): number {
    if (!this.directory) return index;
    const entry = this.directory.locate(pc, index) + 1;
    this.tags = grown(this.tags, entry + 1);
    this.counters = grown(this.counters, entry + 1);
    this.useful = grown(this.useful, entry + 1);
    this.useful[entry] = 0;
    this.owners[index] |= ownerBit(pc);
    return entry;
  }
}

function ownerBit(pc: number): number {
  return 1 << (Math.imul(pc, 0x9e3779b1) >>> 27);
}
