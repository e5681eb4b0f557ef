import { hex } from '../../base/numbers';
import type { PredictorContext } from '../model';
import { hash } from '../parts/indexing';
import { Users } from '../parts/users';
import type { EntryRead, Table } from '../predictor';
import { Dice, stepped, TAGE_SLOTS } from './arithmetic';

const WAYS = 4;
const TAG_BITS = 10;
const COUNT_BITS = 10;
/** Of the confidence, and of the age. */
const LEVEL_BITS = 4;
const TOP_LEVEL = (1 << LEVEL_BITS) - 1;
const ENTRY_BITS = TAG_BITS + 2 * COUNT_BITS + 2 * LEVEL_BITS + 1;
const HELP_BITS = 7;
const FIRST_AGE = 7;
const FEWEST_TRIPS = 3;
/** Trips seen without a surprise, after which an entry is trusted even below full confidence. */
const TRUSTED_TRIPS = 128;
const UNSURE = -1;

/** Counts the trips of loops that always take the same number, however many that is. */
export class LoopPredictor {
  readonly storageBits: number;
  readonly table: Table;
  private readonly pcShift: number;
  private readonly tags: Uint16Array;
  private readonly trips: Uint16Array;
  private readonly counts: Uint16Array;
  private readonly confidence: Uint8Array;
  private readonly ages: Uint8Array;
  /** The outcome that stays in the loop. */
  private readonly body: Uint8Array;
  private readonly users: Users;
  private readonly dice = new Dice();
  /** For each branch in flight: 1 for taken, 0 for not, or `UNSURE`. */
  private readonly answers = new Int8Array(TAGE_SLOTS);
  /** Not negative while its answers have been better than TAGE's. */
  private help = -1;

  constructor(entries: number, { shift, suffix = '' }: PredictorContext) {
    this.storageBits = entries * ENTRY_BITS + HELP_BITS + this.dice.storageBits;
    this.pcShift = shift;
    this.tags = new Uint16Array(entries);
    this.trips = new Uint16Array(entries);
    this.counts = new Uint16Array(entries);
    this.confidence = new Uint8Array(entries);
    this.ages = new Uint8Array(entries);
    this.body = new Uint8Array(entries);
    this.users = new Users(entries);
    this.table = this.describe(`loops${suffix}`);
  }

  lookup(slot: number, pc: number): void {
    const entry = this.find(pc);
    const trusted = entry >= 0 && this.isTrusted(entry);
    this.answers[slot] = trusted
      ? this.body[entry] ^ Number(this.counts[entry] + 1 === this.trips[entry])
      : UNSURE;
  }

  /** Its answer, if that should override the others. */
  answer(slot: number): boolean | undefined {
    return this.help < 0 || this.answers[slot] === UNSURE ? undefined : this.answers[slot] === 1;
  }

  /** `others` is the prediction without it. */
  train(slot: number, pc: number, taken: boolean, others: boolean): void {
    const entry = this.find(pc);
    if (entry < 0) return others === taken ? undefined : this.allocate(pc, taken);
    const answer = this.answers[slot];
    if (answer !== UNSURE && answer !== Number(others)) {
      this.help = stepped(this.help, others !== taken, 1 << (HELP_BITS - 1));
    }
    if (answer === Number(!taken)) return this.free(entry);
    if (answer !== UNSURE && (others !== taken || this.dice.rolls(3))) {
      this.ages[entry] = Math.min(this.ages[entry] + 1, TOP_LEVEL);
    }
    const count = (this.counts[entry] = (this.counts[entry] + 1) & ((1 << COUNT_BITS) - 1));
    if (Number(taken) !== this.body[entry]) this.leave(entry, count, taken);
  }

  read(pc: number): EntryRead {
    const index = this.find(pc);
    const arithmetic = `hash(${hex(pc)} >> ${this.pcShift}) = set ${this.firstWay(this.key(pc)) / WAYS}`;
    const state = `trip ${this.counts[index] + 1} of ${this.trips[index]}, confidence ${this.confidence[index]}`;
    return { table: this.table.name, index, arithmetic, state };
  }

  private leave(entry: number, count: number, taken: boolean): void {
    this.counts[entry] = 0;
    if (count !== this.trips[entry]) {
      this.trips[entry] = count;
      this.confidence[entry] = 0;
    } else if (count >= FEWEST_TRIPS) {
      this.confidence[entry] = Math.min(this.confidence[entry] + 1, TOP_LEVEL);
    } else {
      // What looked like the exit is the body.
      this.free(entry);
      this.body[entry] = Number(taken);
    }
  }

  /** A miss is taken to be a loop's exit. */
  private allocate(pc: number, taken: boolean): void {
    if (!this.dice.rolls(2)) return;
    const key = this.key(pc);
    const entry = this.firstWay(key) + 2 * Number(this.dice.rolls(1)) + Number(this.dice.rolls(1));
    if (this.ages[entry] > 0) return void this.ages[entry]--;
    this.free(entry);
    this.tags[entry] = tagOf(key);
    this.ages[entry] = FIRST_AGE;
    this.body[entry] = Number(!taken);
    this.users.note(entry, pc);
  }

  private free(entry: number): void {
    this.trips[entry] = this.counts[entry] = this.confidence[entry] = this.ages[entry] = 0;
  }

  private isTrusted(entry: number): boolean {
    return this.confidence[entry] === TOP_LEVEL || this.confidence[entry] * this.trips[entry] > TRUSTED_TRIPS;
  }

  private find(pc: number): number {
    const key = this.key(pc);
    const first = this.firstWay(key);
    const tag = tagOf(key);
    for (let entry = first; entry < first + WAYS; entry++) if (this.tags[entry] === tag) return entry;
    return -1;
  }

  private key(pc: number): number {
    return hash(pc >>> this.pcShift, 0);
  }

  private firstWay(key: number): number {
    return (key >>> 12) & (this.tags.length - WAYS);
  }

  private describe(name: string): Table {
    const fields = (): ArrayLike<number>[] => [this.trips, this.counts, this.confidence, this.ages];
    return {
      name,
      description: 'The trip counts of loops that TAGE missed',
      kind: 'entries',
      size: this.tags.length,
      bits: COUNT_BITS,
      columns: ['tag', 'trips', 'so far', 'confidence', 'age'],
      row: (entry) => [hex(this.tags[entry]), ...fields().map((field) => String(field[entry]))],
      value: (entry) => this.trips[entry],
      heat: (entry) => this.confidence[entry] / TOP_LEVEL,
      users: (entry) => this.users.of(entry),
      isUsed: (entry) => this.users.isUsed(entry),
    };
  }
}

function tagOf(key: number): number {
  return key >>> (32 - TAG_BITS) || 1;
}
