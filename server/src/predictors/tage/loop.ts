import { bit } from '../../base/bit';
import { hex } from '../../base/numbers';
import type { InFlight, Latch } from '../parts/in-flight';
import type { Part, Source } from '../parts/part';
import type { Parts } from '../parts/parts';
import type { EntryRead } from '../predictor';
import { hashedAddress, stepped } from './arithmetic';
import { Dice } from './dice';
import { LoopEntries, MAX_COUNT, TOP_LEVEL, WAYS } from './loop-entries';

const HELP_BITS = 7;
const FIRST_AGE = 7;
const FEWEST_TRIPS = 3;
/** Trips seen without a surprise, after which an entry is trusted even below full confidence. */
const TRUSTED_TRIPS = 128;

/** What the loop predictor read for one branch. */
class LoopReading {
  /** -1 if the branch has none. */
  entry = -1;
  /** Which trip of the loop this is, from 1. */
  trip = 0;
  trusted = false;
  taken = false;
  /** It is trusted, and loop entries have been doing better than the rest of the predictor. */
  decides = false;
}

/**
 * Counts the trips of loops that always take the same number, however many that is. The count moves with the
 * global history and not with training, so it is right while several trips are in flight.
 */
export class LoopPredictor implements Part, Source {
  readonly storageBits: number;
  readonly tables: readonly [LoopEntries];
  private readonly entries: LoopEntries;
  private readonly readings: Latch<LoopReading>;
  private readonly pcShift: number;
  private readonly dice: Dice;
  /** Not negative while its answers have been better than the others'. */
  private help = -1;

  constructor(size: number, parts: Parts) {
    this.entries = new LoopEntries(parts.heading('loops').name, size);
    this.tables = [this.entries];
    this.storageBits = this.entries.storageBits + HELP_BITS;
    this.readings = parts.latch(() => new LoopReading());
    this.pcShift = parts.context.shift;
    this.dice = parts.add(new Dice());
  }

  read(branch: InFlight): void {
    const { entries } = this;
    const reading = this.readings.of(branch);
    const entry = (reading.entry = entries.find(hashedAddress(branch.pc, this.pcShift)));
    reading.decides = false;
    if (entry < 0) return;
    const confidence = entries.confidence[entry];
    const trips = entries.trips[entry];
    reading.trip = entries.counts[entry] + 1;
    reading.trusted = confidence === TOP_LEVEL || confidence * trips > TRUSTED_TRIPS;
    reading.taken = (entries.body[entry] === 1) !== (reading.trip === trips);
    reading.decides = reading.trusted && this.help >= 0;
  }

  /** Undefined if it leaves the branch to the others. */
  said(branch: InFlight): boolean | undefined {
    const { decides, taken } = this.readings.of(branch);
    return decides ? taken : undefined;
  }

  /** `othersRight` is whether the prediction without it was right. */
  train(branch: InFlight, taken: boolean, othersRight: boolean): void {
    const { entries } = this;
    const reading = this.readings.of(branch);
    const entry = entries.find(hashedAddress(branch.pc, this.pcShift));
    if (entry < 0 && !othersRight) this.allocate(branch, taken);
    // When training is late, the entry may have come or gone since the branch was fetched.
    if (entry < 0 || entry !== reading.entry) return;
    if (reading.trusted) {
      const right = reading.taken === taken;
      if (right !== othersRight) this.help = stepped(this.help, right, 1 << (HELP_BITS - 1));
      if (!right) return this.free(entry);
      if (entries.ages[entry] < TOP_LEVEL && (!othersRight || this.dice.roll(3) === 0)) entries.ages[entry]++;
    }
    if (bit(taken) !== entries.body[entry]) this.leave(entry, reading.trip, taken);
  }

  shift(pc: number, taken: boolean): void {
    const { entries } = this;
    const entry = entries.find(hashedAddress(pc, this.pcShift));
    if (entry < 0) return;
    const stays = bit(taken) === entries.body[entry];
    entries.counts[entry] = stays ? Math.min(entries.counts[entry] + 1, MAX_COUNT) : 0;
  }

  reason(branch: InFlight): string {
    const { entry, trip } = this.readings.of(branch);
    return `the loop predictor counts trip ${trip} of ${this.entries.trips[entry]}`;
  }

  reads(branch: InFlight): EntryRead[] {
    const { entries } = this;
    const { entry: index, trip } = this.readings.of(branch);
    if (index < 0) return [];
    const found = `set ${Math.floor(index / WAYS)} and tag ${entries.row(index)[0]}, found at index ${index}`;
    const arithmetic = `hash(${hex(branch.pc)} >> ${this.pcShift}) gives ${found}`;
    const state = `trip ${trip} of ${entries.trips[index] || 'an unknown number'}, confidence ${entries.confidence[index]}`;
    return [{ table: entries.name, index, arithmetic, state }];
  }

  private leave(entry: number, trips: number, taken: boolean): void {
    const { entries } = this;
    if (trips > MAX_COUNT) {
      this.free(entry);
    } else if (trips !== entries.trips[entry]) {
      entries.trips[entry] = trips;
      entries.confidence[entry] = 0;
    } else if (trips >= FEWEST_TRIPS) {
      if (entries.confidence[entry] < TOP_LEVEL) entries.confidence[entry]++;
    } else {
      // What looked like the exit is the body.
      this.free(entry);
      entries.body[entry] = bit(taken);
    }
  }

  /** A miss is taken to be a loop's exit. */
  private allocate({ pc, writes }: InFlight, taken: boolean): void {
    const { entries } = this;
    if (this.dice.roll(2) !== 0) return;
    const address = hashedAddress(pc, this.pcShift);
    const entry = entries.firstWay(address) + this.dice.roll(Math.log2(WAYS));
    writes?.(entries, entry);
    if (entries.ages[entry] > 0) {
      entries.ages[entry]--;
      return;
    }
    this.free(entry);
    entries.assign(entry, address, pc);
    entries.counts[entry] = 0;
    entries.ages[entry] = FIRST_AGE;
    entries.body[entry] = bit(!taken);
  }

  private free(entry: number): void {
    const { entries } = this;
    entries.trips[entry] = entries.confidence[entry] = entries.ages[entry] = 0;
  }
}
