import { bit } from '../../base/bit';
import { hex } from '../../base/numbers';
import type { PredictorContext } from '../model';
import type { EntryRead } from '../predictor';
import { stepped } from './arithmetic';
import { Dice } from './dice';
import { LoopEntries, MAX_COUNT, TOP_LEVEL, WAYS } from './loop-entries';
import type { TageReading } from './reading';

const HELP_BITS = 7;
const FIRST_AGE = 7;
const FEWEST_TRIPS = 3;
/** Trips seen without a surprise, after which an entry is trusted even below full confidence. */
const TRUSTED_TRIPS = 128;

/** What the loop predictor read for one branch. */
export class LoopReading {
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
export class LoopPredictor {
  readonly storageBits: number;
  readonly entries: LoopEntries;
  private readonly pcShift: number;
  private readonly dice = new Dice();
  /** Not negative while its answers have been better than the others'. */
  private help = -1;

  constructor(size: number, { shift, suffix = '' }: PredictorContext) {
    this.entries = new LoopEntries(`loops${suffix}`, size);
    this.storageBits = this.entries.storageBits + HELP_BITS + this.dice.storageBits;
    this.pcShift = shift;
  }

  read(reading: LoopReading, address: number): void {
    const { entries } = this;
    const entry = (reading.entry = entries.find(address));
    reading.decides = false;
    if (entry < 0) return;
    const confidence = entries.confidence[entry];
    const trips = entries.trips[entry];
    reading.trip = entries.counts[entry] + 1;
    reading.trusted = confidence === TOP_LEVEL || confidence * trips > TRUSTED_TRIPS;
    reading.taken = (entries.body[entry] === 1) !== (reading.trip === trips);
    reading.decides = reading.trusted && this.help >= 0;
  }

  /** `othersRight` is whether the prediction without it was right. */
  learn(reading: LoopReading, branch: TageReading, taken: boolean, othersRight: boolean): void {
    const { entries } = this;
    const entry = entries.find(branch.address);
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

  count(address: number, taken: boolean): void {
    const { entries } = this;
    const entry = entries.find(address);
    if (entry < 0) return;
    const stays = bit(taken) === entries.body[entry];
    entries.counts[entry] = stays ? Math.min(entries.counts[entry] + 1, MAX_COUNT) : 0;
  }

  describe({ entry, trip }: LoopReading, pc: number): EntryRead {
    const { entries } = this;
    const set = Math.floor(entry / WAYS);
    return {
      table: entries.name,
      index: entry,
      arithmetic: `hash(${hex(pc)} >> ${this.pcShift}) gives set ${set} and tag ${entries.row(entry)[0]}, found at index ${entry}`,
      state: `trip ${trip} of ${entries.trips[entry] || 'an unknown number'}, confidence ${entries.confidence[entry]}`,
    };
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
  private allocate({ pc, address }: TageReading, taken: boolean): void {
    const { entries } = this;
    if (this.dice.roll(2) !== 0) return;
    const entry = entries.firstWay(address) + this.dice.roll(Math.log2(WAYS));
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
