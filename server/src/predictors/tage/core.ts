import { bit } from '../../base/bit';
import type { Counters } from '../parts/counters';
import { byAddress } from '../parts/indexing';
import type { InFlight, Latch, Part, Rule, Source } from '../parts/part';
import type { Parts } from '../parts/parts';
import type { Diagnosis, EntryRead } from '../predictor';
import { Allocator, PRESSURE_BITS } from './allocator';
import { stepped, strength } from './arithmetic';
import { Dice } from './dice';
import { BASE, type Match, TageReading } from './reading';
import type { TageShape } from './shape';
import { COUNTER_LIMIT } from './tagged-entries';
import { TaggedTables } from './tagged-tables';

/** The base table's four states on the scale of a tagged counter. */
const BASE_COUNTERS = Int8Array.of(-COUNTER_LIMIT, -1, 0, COUNTER_LIMIT - 1);
const USE_ALT_BITS = 5;
/** The tables fall into this many groups, each with one `useAlt` for a weak alternate and one for a firm one. */
const USE_ALT_GROUPS = 8;

/** TAGE proper (Seznec and Michaud, JILP 2006): the matching entry with the longest history predicts. */
export class TageCore implements Rule, Part, Source {
  readonly storageBits: number;
  readonly tagged: TaggedTables;
  readonly readings: Latch<TageReading>;
  private readonly base: Counters;
  private readonly allocator: Allocator;
  private readonly maxUseful: number;
  /** Not negative where a weak provider has been wrong more often than its alternate. */
  private readonly useAlt: Int8Array;

  constructor(shape: TageShape, parts: Parts) {
    const description = 'Counters picked by the address, for branches that no tagged table matches';
    this.base = parts.counters('base', { entries: shape.base, bits: 2, init: 1, description }, byAddress);
    this.tagged = parts.add(new TaggedTables(shape, parts));
    this.readings = parts.latch((branch) => new TageReading(branch, shape.lengths.length));
    this.allocator = new Allocator(this.tagged, shape, parts.add(new Dice()), parts.register(PRESSURE_BITS));
    this.maxUseful = (1 << shape.usefulBits) - 1;
    this.useAlt = new Int8Array(2 * Math.min(USE_ALT_GROUPS, shape.lengths.length));
    this.storageBits = this.useAlt.length * USE_ALT_BITS;
  }

  predict(branch: InFlight): boolean {
    const reading = this.readings.of(branch);
    const { provider, alternate, third } = reading;
    this.tagged.address(reading);
    this.match(reading, provider, reading.sets.length);
    this.match(reading, alternate, provider.table);
    this.match(reading, third, alternate.table);
    reading.yields = isNew(provider) && this.useAlt[this.useAltIndex(reading)] >= 0;
    return (reading.taken = (reading.yields ? alternate : provider).counter >= 0);
  }

  /** `covered` is whether another component made the prediction right in the end. */
  train(branch: InFlight, taken: boolean, covered = false): void {
    const reading = this.readings.of(branch);
    const { provider, alternate } = reading;
    const providerRight = provider.counter >= 0 === taken;
    const alternateRight = alternate.counter >= 0 === taken;
    if (isNew(provider)) {
      const index = this.useAltIndex(reading);
      if (providerRight !== alternateRight) {
        this.useAlt[index] = stepped(this.useAlt[index], alternateRight, 1 << (USE_ALT_BITS - 1));
      }
      if (!providerRight) this.trainMatch(reading, alternate, taken);
    }
    const entry = this.trainMatch(reading, provider, taken);
    if (entry >= 0) this.judge(entry, providerRight, alternate, alternateRight);
    if (reading.taken !== taken && !providerRight) this.allocator.allocate(reading, taken, covered);
  }

  reason(branch: InFlight): string {
    const { provider, alternate, yields } = this.readings.of(branch);
    if (provider.table === BASE) return 'no tagged table matches, so the base counter decides';
    const name = ({ table }: Match): string =>
      table === BASE ? 'the base counter' : `T${table + 1} (${this.tagged.reach(table)})`;
    const but = yields ? `, but its counter is weak, so ${name(alternate)} decides` : '';
    return `the longest match is in ${name(provider)}${but}`;
  }

  basis(): { decides: Source[] } {
    return { decides: [this] };
  }

  reads(branch: InFlight): EntryRead[] {
    const { provider, alternate, yields } = this.readings.of(branch);
    const matches =
      provider.table === BASE ? [provider] : yields ? [alternate, provider] : [provider, alternate];
    return matches.flatMap((match) =>
      match.table === BASE ? this.base.ram.reads(branch) : this.tagged.read(match, branch),
    );
  }

  diagnose(branch: InFlight, diagnosis: Diagnosis): void {
    const { provider } = this.readings.of(branch);
    const { cold } = diagnosis;
    if (provider.table !== BASE) this.tagged.diagnose(provider, branch, diagnosis);
    this.base.ram.diagnose(branch, diagnosis);
    // A tagged entry starts on the side of an outcome, so only the base can be cold.
    if (provider.table !== BASE) diagnosis.cold = cold;
  }

  /** Fills `match` from the first table below `above` that holds the branch. */
  private match(reading: TageReading, match: Match, above: number): void {
    const { tagged } = this;
    for (let table = above - 1; table > BASE; table--) {
      const index = tagged.find(reading, table);
      if (index < 0) continue;
      match.table = table;
      match.index = index;
      match.counter = tagged.entries.counters[tagged.entries.locate(index, reading.branch.pc)];
      return;
    }
    match.table = BASE;
    match.counter = BASE_COUNTERS[this.base.ram.read(reading.branch)];
  }

  /** Returns the tagged entry; -1 for the base, or if the entry has been given away since it was read. */
  private trainMatch(reading: TageReading, { table, index }: Match, taken: boolean): number {
    if (table === BASE) {
      this.base.train(reading.branch, taken);
      return -1;
    }
    const { entries } = this.tagged;
    const entry = entries.locate(index, reading.branch.pc);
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
    const group = ((provider.table * (this.useAlt.length >> 1)) / sets.length) | 0;
    return 2 * group + bit(strength(alternate.counter) > 0);
  }
}

/** A weak counter is mostly one that has just been allocated. */
function isNew({ table, counter }: Match): boolean {
  return table !== BASE && strength(counter) === 0;
}
