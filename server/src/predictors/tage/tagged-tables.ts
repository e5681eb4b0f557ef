import { counted, hex } from '../../base/numbers';
import type { PredictorContext } from '../model';
import { lowMask } from '../parts/indexing';
import type { EntryRead, Probe, Table } from '../predictor';
import { TageHistory } from './history';
import type { Match, TageReading } from './reading';
import type { TageShape } from './shape';
import { COUNTER_BITS, TaggedEntries } from './tagged-entries';

/** Finds a branch's entries in the tagged tables, by its address and each table's length of history. */
export class TaggedTables {
  readonly storageBits: number;
  readonly shown: readonly Table[];
  readonly entries: TaggedEntries;
  readonly history: TageHistory;
  private readonly lengths: readonly number[];
  private readonly ways: number;
  private readonly sets: number;
  /** From one table's first index to the next's: 0 in a pool. */
  private readonly stride: number;
  private readonly tagMask: number;

  constructor(shape: TageShape, { suffix = '' }: PredictorContext) {
    const { lengths, pooled, entries: size, ways, tagBits, usefulBits } = shape;
    const total = pooled ? size : size * lengths.length;
    this.entries = new TaggedEntries(total);
    this.history = new TageHistory(lengths, shape.path);
    this.storageBits = total * (tagBits + COUNTER_BITS + usefulBits) + this.history.storageBits;
    this.lengths = lengths;
    this.ways = ways;
    this.sets = size / ways;
    this.stride = pooled ? 0 : size;
    this.tagMask = lowMask(tagBits);
    const show = (name: string, description: string, table: number): Table =>
      this.entries.table(name + suffix, description, table * size, size);
    this.shown = pooled
      ? [
          show(
            'tagged',
            `The entries that T1 to T${lengths.length} share, with ${lengths.join(', ')} bits of history`,
            0,
          ),
        ]
      : lengths.map((_, i) =>
          show(`T${i + 1}`, `Tagged counters picked by the address and ${this.reach(i)}`, i),
        );
  }

  /** Works out the branch's set and tag in every table. */
  address({ address, sets, tags }: TageReading): void {
    const { history, ways, stride, tagMask } = this;
    for (let table = 0; table < sets.length; table++) {
      const key = history.key(table, address);
      // Scaling serves for a remainder, and allows any number of sets.
      sets[table] = table * stride + (Math.imul(key >>> 16, this.sets) >>> 16) * ways;
      tags[table] = (key ^ (key >>> 13)) & tagMask || 1;
    }
  }

  /** The index at which a table holds the branch's tag, or -1. */
  find({ pc, sets, tags }: TageReading, table: number): number {
    const { entries } = this;
    const first = sets[table];
    if (entries.tags[entries.locate(first, pc)] === tags[table]) return first;
    return this.ways === 2 && entries.tags[entries.locate(first + 1, pc)] === tags[table] ? first + 1 : -1;
  }

  probe({ table, index }: Match, pc: number, probe: Probe): void {
    this.entries.users.probe(this.shownFor(table).name, index - table * this.stride, pc, probe);
  }

  /** `address` is in words: "0x10008 >> 2". */
  read({ table, index: place }: Match, address: string): EntryRead {
    const shown = this.shownFor(table);
    const index = place - table * this.stride;
    const [, bits, words, useful] = shown.row(index);
    const key = `hash(${address}, T${table + 1}'s ${this.history.words(table)})`;
    return {
      table: shown.name,
      index,
      arithmetic: `${key} gives tag ${hex(this.entries.tags[place])}, found at index ${index}`,
      state: `${bits}, ${words}, useful ${useful}`,
      counter: { value: shown.value(index), bits: COUNTER_BITS },
    };
  }

  /** "16 bits of history". */
  reach(table: number): string {
    return `${counted(this.lengths[table], 'bit')} of history`;
  }

  private shownFor(table: number): Table {
    return this.shown[this.stride === 0 ? 0 : table];
  }
}
