import { hex } from '../../base/numbers';
import { type Kind, KIND_NAMES } from '../../machine/sites';
import type { PredictorContext } from '../model';
import { addressArithmetic, lowMask } from '../parts/indexing';
import { headingOf } from '../parts/looks';
import { Users } from '../parts/users';
import type { EntryRead, Table } from '../predictor';

/** Enough for a branch, a jump, a call and a return. */
const KIND_BITS = 2;

export interface BtbShape {
  readonly entries: number;
  readonly ways: number;
  readonly tag: number | 'full';
  readonly typed: boolean;
  readonly cold: 'zero' | 'next' | 'miss';
}

/** A branch target buffer. Only `touch`, `write` and `rewrite` change it. Entries are numbered set by set. */
export class Btb {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly sets: number;
  readonly ways: number;
  readonly tagged: boolean;
  readonly typed: boolean;
  /** Rises whenever an entry passes to another transfer. */
  replacements = 0;
  private readonly shift: number;
  /** Dividing by a power of two, unlike a shift, keeps the bits above 32. */
  private readonly tagScale: number;
  private readonly fullTag: boolean;
  private readonly tagMask: number;
  private readonly alwaysHits: boolean;
  private readonly coldIsNext: boolean;
  /** NaN where the entry is unwritten. */
  private readonly tags: Float64Array;
  private readonly targets: Float64Array;
  private readonly kinds: Uint8Array;
  private readonly writers: Float64Array;
  private readonly lastUse: Float64Array;
  private readonly users: Users;
  private clock = 0;

  constructor({ entries, ways, tag, typed, cold }: BtbShape, { shift, xlen = 32 }: PredictorContext) {
    this.sets = entries / ways;
    this.ways = ways;
    this.tagged = tag !== 0;
    this.typed = typed;
    this.shift = shift;
    this.tagScale = 1 / (this.sets * 2 ** shift);
    this.fullTag = tag === 'full';
    this.tagMask = tag === 'full' ? 0 : lowMask(tag);
    this.alwaysHits = tag === 0 && cold !== 'miss';
    this.coldIsNext = cold === 'next';
    this.tags = new Float64Array(entries).fill(NaN);
    this.targets = new Float64Array(entries);
    this.kinds = new Uint8Array(entries);
    this.writers = new Float64Array(entries).fill(NaN);
    this.lastUse = new Float64Array(entries);
    this.users = new Users(entries);
    const tagBits = Math.min(tag === 'full' ? xlen : tag, xlen - shift - Math.log2(this.sets));
    const validBit = Number(!this.alwaysHits);
    this.storageBits = entries * (validBit + tagBits + xlen + (typed ? KIND_BITS : 0) + Math.log2(ways));
    this.tables = [this.table(entries, xlen)];
  }

  setOf(pc: number): number {
    return (pc >>> this.shift) & (this.sets - 1);
  }

  /** The entry that hits for this address, or -1. */
  find(pc: number): number {
    const first = this.setOf(pc) * this.ways;
    if (this.alwaysHits) return first;
    const tag = this.tagOf(pc);
    for (let entry = first; entry < first + this.ways; entry++) if (this.tags[entry] === tag) return entry;
    return -1;
  }

  /** `next` is the address after the instruction, which an unwritten entry gives under `cold=next`. */
  target(entry: number, next: number): number {
    return this.coldIsNext && !this.isWritten(entry) ? next : this.targets[entry];
  }

  /** `Kind.None` if the BTB is not typed, or the entry unwritten. */
  kind(entry: number): Kind {
    return this.kinds[entry];
  }

  /** The address of the transfer that wrote the entry; NaN if none did. */
  writer(entry: number): number {
    return this.writers[entry];
  }

  /** Makes the entry the most recently used of its set. */
  touch(entry: number): void {
    this.lastUse[entry] = ++this.clock;
  }

  /** Writes and touches the entry that hits, else the oldest of the set. Pass `hit` to save a search. */
  write(pc: number, target: number, kind: Kind, hit = this.find(pc)): void {
    const entry = hit >= 0 ? hit : this.victim(pc);
    if (this.writers[entry] !== pc) {
      this.tags[entry] = this.tagOf(pc);
      this.writers[entry] = pc;
      this.users.note(entry, pc);
      this.replacements++;
    }
    this.rewrite(entry, target, kind);
  }

  /** `write` by the transfer that wrote this entry last. */
  rewrite(entry: number, target: number, kind: Kind): void {
    this.targets[entry] = target;
    if (this.typed) this.kinds[entry] = kind;
    this.touch(entry);
  }

  explain(pc: number): EntryRead {
    const entry = this.find(pc);
    const set = `${this.ways > 1 ? 'set ' : ''}${addressArithmetic(pc, this.shift, this.sets)}`;
    const way = this.ways > 1 && entry >= 0 ? `, way ${entry % this.ways}` : '';
    const arithmetic = this.tagged ? `${set}${way}, tag ${hex(this.tagOf(pc))}` : set;
    if (entry < 0) return { table: 'BTB', arithmetic, state: 'miss' };
    const unwritten = `unwritten, so ${this.coldIsNext ? 'the next instruction' : 'address 0'}`;
    const kind = this.typed ? `, ${KIND_NAMES[this.kinds[entry]]}` : '';
    const state = this.isWritten(entry) ? `target ${hex(this.targets[entry])}${kind}` : unwritten;
    const address = this.isWritten(entry) ? this.targets[entry] : undefined;
    return { table: 'BTB', index: entry, arithmetic, state, address };
  }

  private isWritten(entry: number): boolean {
    return !Number.isNaN(this.tags[entry]);
  }

  private tagOf(pc: number): number {
    const high = Math.floor(pc * this.tagScale);
    return this.fullTag ? high : (high & this.tagMask) >>> 0;
  }

  private victim(pc: number): number {
    const first = this.setOf(pc) * this.ways;
    let oldest = first;
    for (let entry = first + 1; entry < first + this.ways; entry++) {
      if (this.lastUse[entry] < this.lastUse[oldest]) oldest = entry;
    }
    return oldest;
  }

  private table(size: number, bits: number): Table {
    const ifWritten = (text: (entry: number) => string) => (entry: number) =>
      this.isWritten(entry) ? text(entry) : '';
    const columns = Object.entries({
      set: this.ways > 1 && ((entry: number) => String(Math.floor(entry / this.ways))),
      tag: this.tagged && ifWritten((entry) => hex(this.tags[entry])),
      target: ifWritten((entry) => hex(this.targets[entry])),
      kind: this.typed && ifWritten((entry) => KIND_NAMES[this.kinds[entry]]),
    }).flatMap(([name, text]) => (text ? [{ name, text }] : []));
    return {
      ...headingOf('BTB'),
      description: 'Where taken branches and jumps went, picked by address',
      kind: 'targets',
      size,
      bits,
      columns: columns.map(({ name }) => name),
      formats: { tag: 'code', target: 'code' },
      row: (entry) => columns.map(({ text }) => text(entry)),
      value: (entry) => this.targets[entry],
      heat: (entry) => Number(this.isWritten(entry)),
      ...this.users.shown(),
    };
  }
}
