import { bit } from '../../base/bit';
import { hex } from '../../base/numbers';
import type { PredictorContext } from '../model';
import { Counters } from '../parts/counters';
import { addressArithmetic, hash } from '../parts/indexing';
import type { EntryRead, Explanation, Probe, Table } from '../predictor';
import { Allocator } from './allocator';
import { stepped, strength } from './arithmetic';
import { BASE, type Match, type TageReading } from './reading';
import type { TageShape } from './shape';
import { COUNTER_LIMIT } from './tagged-entries';
import { TaggedTables } from './tagged-tables';

/** The base table's four states on the scale of a tagged counter. */
const BASE_COUNTERS = Int8Array.of(-COUNTER_LIMIT, -1, 0, COUNTER_LIMIT - 1);
const USE_ALT_BITS = 5;
/** The tables fall into this many groups, each with one `useAlt` for a weak alternate and one for a firm one. */
const USE_ALT_GROUPS = 8;

/** TAGE proper (Seznec and Michaud, JILP 2006): the matching entry with the longest history predicts. */
export class TageCore {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly tagged: TaggedTables;
  private readonly base: Counters;
  private readonly allocator: Allocator;
  private readonly pcShift: number;
  private readonly maxUseful: number;
  private readonly groups: number;
  /** Not negative where a weak provider has been wrong more often than its alternate. */
  private readonly useAlt: Int8Array;

  constructor(shape: TageShape, context: PredictorContext) {
    const description = 'Counters picked by the address, for branches that no tagged table matches';
    this.base = new Counters('base', description, { entries: shape.base, bits: 2, init: 1 }, context);
    this.tagged = new TaggedTables(shape, context);
    this.allocator = new Allocator(this.tagged, shape);
    this.pcShift = context.shift;
    this.maxUseful = (1 << shape.usefulBits) - 1;
    this.groups = Math.min(USE_ALT_GROUPS, shape.lengths.length);
    this.useAlt = new Int8Array(2 * this.groups);
    this.tables = [this.base, ...this.tagged.shown];
    this.storageBits =
      this.base.storageBits +
      this.tagged.storageBits +
      this.allocator.storageBits +
      this.useAlt.length * USE_ALT_BITS;
  }

  read(reading: TageReading): boolean {
    const { provider, alternate, third } = reading;
    reading.address = this.addressOf(reading.pc);
    this.tagged.address(reading);
    this.match(reading, provider, reading.sets.length);
    this.match(reading, alternate, provider.table);
    this.match(reading, third, alternate.table);
    reading.yields = isNew(provider) && this.useAlt[this.useAltIndex(reading)] >= 0;
    return (reading.taken = (reading.yields ? alternate : provider).counter >= 0);
  }

  /** `covered` is whether another component made the prediction right in the end. */
  learn(reading: TageReading, taken: boolean, covered: boolean): void {
    const { provider, alternate } = reading;
    const providerRight = provider.counter >= 0 === taken;
    const alternateRight = alternate.counter >= 0 === taken;
    if (isNew(provider)) {
      const index = this.useAltIndex(reading);
      if (providerRight !== alternateRight) {
        this.useAlt[index] = stepped(this.useAlt[index], alternateRight, 1 << (USE_ALT_BITS - 1));
      }
      if (!providerRight) this.train(reading, alternate, taken);
    }
    const entry = this.train(reading, provider, taken);
    if (entry >= 0) this.judge(entry, providerRight, alternate, alternateRight);
    if (reading.taken !== taken && !providerRight) this.allocator.allocate(reading, taken, covered);
  }

  shift(pc: number, taken: boolean): void {
    this.tagged.history.push(this.addressOf(pc), taken);
  }

  /** The hashed address, from which all but the base table start. */
  addressOf(pc: number): number {
    return hash(pc >>> this.pcShift, 0);
  }

  probe({ pc, provider }: TageReading, probe: Probe): void {
    const { cold } = probe;
    if (provider.table !== BASE) this.tagged.probe(provider, pc, probe);
    this.base.probe(this.baseIndex(pc), pc, probe);
    // A tagged entry starts on the side of an outcome, so only the base can be cold.
    if (provider.table !== BASE) probe.cold = cold;
  }

  explain({ pc, provider, alternate, yields, taken }: TageReading): Explanation {
    const read = (match: Match): EntryRead =>
      match.table === BASE
        ? this.base.read(match.index, addressArithmetic(pc, this.pcShift, this.base.size))
        : this.tagged.read(match, `${hex(pc)} >> ${this.pcShift}`);
    const name = ({ table }: Match): string =>
      table === BASE ? 'the base counter' : `T${table + 1} (${this.tagged.reach(table)})`;
    if (provider.table === BASE) {
      return {
        taken,
        reason: 'no tagged table matches, so the base counter decides',
        reads: [read(provider)],
      };
    }
    const longest = `the longest match is in ${name(provider)}`;
    return yields
      ? {
          taken,
          reason: `${longest}, but its counter is weak, so ${name(alternate)} decides`,
          reads: [alternate, provider].map(read),
        }
      : { taken, reason: longest, reads: [provider, alternate].map(read) };
  }

  /** Fills `match` from the first table below `above` that holds the branch. */
  private match(reading: TageReading, match: Match, above: number): void {
    const { tagged } = this;
    for (let table = above - 1; table > BASE; table--) {
      const index = tagged.find(reading, table);
      if (index < 0) continue;
      match.table = table;
      match.index = index;
      match.counter = tagged.entries.counters[tagged.entries.locate(index, reading.pc)];
      return;
    }
    match.table = BASE;
    match.index = this.baseIndex(reading.pc);
    // In a twin, asking brings the branch's own copy into the table.
    this.base.isHigh(match.index, reading.pc);
    match.counter = BASE_COUNTERS[this.base.value(match.index)];
  }

  /** Returns the tagged entry; -1 for the base, or if the entry has been given away since it was read. */
  private train(reading: TageReading, { table, index }: Match, taken: boolean): number {
    if (table === BASE) {
      this.base.train(index, reading.pc, taken);
      return -1;
    }
    const { entries } = this.tagged;
    const entry = entries.locate(index, reading.pc);
    if (entries.tags[entry] !== reading.tags[table]) return -1;
    entries.train(entry, taken);
    return entry;
  }

  /** An entry is useful if it is right where a shorter history is wrong. */
  private judge(entry: number, right: boolean, alternate: Match, alternateRight: boolean): void {
    const { useful, counters } = this.tagged.entries;
    if (right && !alternateRight) {
      if (useful[entry] < this.maxUseful) useful[entry]++;
      return;
    }
    const redundant = right && alternate.table !== BASE && strength(alternate.counter) === COUNTER_LIMIT - 1;
    if (useful[entry] > 0 && (redundant || strength(counters[entry]) === 0)) useful[entry]--;
  }

  private useAltIndex({ provider, alternate, sets }: TageReading): number {
    const group = ((provider.table * this.groups) / sets.length) | 0;
    return 2 * group + bit(strength(alternate.counter) > 0);
  }

  private baseIndex(pc: number): number {
    return (pc >>> this.pcShift) & (this.base.size - 1);
  }
}

/** A weak counter is mostly one that has just been allocated. */
function isNew({ table, counter }: Match): boolean {
  return table !== BASE && strength(counter) === 0;
}
