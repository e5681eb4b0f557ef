import { counted, grouped, hex } from '../../base/numbers';
import { listed } from '../../spec/options';
import { lowMask } from '../parts/indexing';
import type { InFlight, Part } from '../parts/part';
import type { Parts } from '../parts/parts';
import type { Diagnosis, EntryRead, Table } from '../predictor';
import { hashedAddress } from './arithmetic';
import { TageHistory } from './history';
import type { Match, TageReading } from './reading';
import type { TageShape } from './shape';
import { COUNTER_BITS, TaggedEntries } from './tagged-entries';

/** Where a table's entries are. */
interface Pool {
  readonly first: number;
  readonly sets: number;
  readonly tagMask: number;
  readonly shown: Table;
}

/** Finds a branch's entries in the tagged tables, by its address and each table's length of history. */
export class TaggedTables implements Part {
  storageBits = 0;
  readonly tables: readonly Table[];
  readonly entries: TaggedEntries;
  readonly history: TageHistory;
  private readonly lengths: readonly number[];
  private readonly ways: number;
  private readonly pcShift: number;
  /** One for each table. */
  private readonly pools: Pool[] = [];

  constructor({ lengths, path, pools, ways, usefulBits }: TageShape, parts: Parts) {
    const total = pools.reduce((sum, { entries }) => sum + entries, 0);
    this.pcShift = parts.context.shift;
    this.entries = new TaggedEntries(total, parts.context.twin);
    this.history = parts.add(new TageHistory(lengths, path, this.pcShift));
    this.lengths = lengths;
    this.ways = ways;
    let first = 0;
    this.tables = pools.map(({ name, tables, entries, tagBits }) => {
      const description = this.describe(this.pools.length, tables);
      const shown = this.entries.table({ ...parts.heading(name), description, size: entries }, first);
      const pool = { first, sets: entries / ways, tagMask: lowMask(tagBits), shown };
      this.pools.push(...Array<Pool>(tables).fill(pool));
      this.storageBits += entries * (tagBits + COUNTER_BITS + usefulBits);
      first += entries;
      return shown;
    });
  }

  /** Works out the branch's set and tag in every table. */
  address({ branch, sets, tags }: TageReading): void {
    const { history, ways, pools } = this;
    const address = hashedAddress(branch.pc, this.pcShift);
    for (let table = 0; table < sets.length; table++) {
      const pool = pools[table];
      const key = history.key(table, address);
      // Scaling serves for a remainder, and allows any number of sets.
      sets[table] = pool.first + (Math.imul(key >>> 16, pool.sets) >>> 16) * ways;
      tags[table] = (key ^ (key >>> 13)) & pool.tagMask || 1;
    }
  }

  /** The index at which a table holds the branch's tag, or -1. */
  find({ branch: { pc }, sets, tags }: TageReading, table: number): number {
    const { entries } = this;
    const first = sets[table];
    if (entries.tags[entries.locate(first, pc)] === tags[table]) return first;
    return this.ways === 2 && entries.tags[entries.locate(first + 1, pc)] === tags[table] ? first + 1 : -1;
  }

  /** Comes before a write to an entry that the branch did not read. */
  logWrite({ branch }: TageReading, table: number, index: number): void {
    branch.writes?.(this.pools[table].shown, index - this.pools[table].first);
  }

  diagnose({ table, index }: Match, { pc }: InFlight, diagnosis: Diagnosis): void {
    const { first, shown } = this.pools[table];
    diagnosis.suspect(this.entries.users.rivalOf(index, pc), shown.name, index - first);
  }

  read({ table, index: place }: Match, { pc }: InFlight): EntryRead {
    const { first, shown } = this.pools[table];
    const index = place - first;
    const [, bits, words, useful] = shown.row(index);
    const key = `hash(${hex(pc)} >> ${this.pcShift}, T${table + 1}'s ${this.history.words(table)})`;
    return {
      table: shown.name,
      index,
      arithmetic: `${key} = ${index}, tag ${hex(this.entries.tags[place])}`,
      state: `${bits}, ${words}, useful ${useful}`,
      counter: { value: shown.value(index), bits: COUNTER_BITS },
    };
  }

  /** "16 bits of history". */
  reach(table: number): string {
    return `${counted(this.lengths[table], 'bit')} of history`;
  }

  private describe(table: number, count: number): string {
    if (count === 1) return `Tagged counters, picked by the address and ${this.reach(table)}`;
    const lengths = listed(this.lengths.slice(table, table + count).map(grouped), 'and');
    return `The tagged counters of T${table + 1} to T${table + count}, with ${lengths} bits of history`;
  }
}
