import { hex } from '../../base/numbers';
import type { InFlight, Latch, Part, Source } from '../parts/part';
import type { Parts } from '../parts/parts';
import { Users } from '../parts/users';
import type { EntryRead, Table } from '../predictor';
import { hashedAddress, stepped } from './arithmetic';
import { Dice } from './dice';

const WAYS = 4;
const TAG_BITS = 10;
const COUNT_BITS = 10;
const MAX_COUNT = (1 << COUNT_BITS) - 1;
/** Of the confidence, and of the age. */
const LEVEL_BITS = 4;
const TOP_LEVEL = (1 << LEVEL_BITS) - 1;
const HELP_BITS = 7;
const FIRST_AGE = 7;
const FEWEST_TRIPS = 3;
/** Trips seen without a surprise, after which an entry is trusted even below full confidence. */
const TRUSTED_TRIPS = 128;

class Loop {
  /** No branch's tag is 0, so an unwritten entry never matches. */
  tag = 0;
  /** The outcome that stays in the loop. */
  body = false;
  /** How many times the branch ran on the last visit, the exit included, and how many it has stayed on this one. */
  trips = 0;
  count = 0;
  /** How many visits in a row have had the same trips. */
  confidence = 0;
  /** An entry is given away only at age 0. */
  age = 0;

  free(): void {
    this.trips = this.confidence = this.age = 0;
  }

  /** The branch went against the body on this trip. */
  leave(trip: number): void {
    if (trip > MAX_COUNT) {
      this.free();
    } else if (trip !== this.trips) {
      this.trips = trip;
      this.confidence = 0;
    } else if (trip >= FEWEST_TRIPS) {
      this.confidence = Math.min(this.confidence + 1, TOP_LEVEL);
    } else {
      // What looked like the exit is the body.
      this.free();
      this.body = !this.body;
    }
  }

  cells(): string[] {
    const { tag, body, trips, count, confidence, age } = this;
    if (tag === 0) return ['', 'unwritten', '', '', '', ''];
    return [hex(tag), body ? 'taken' : 'not taken', ...[trips, count, confidence, age].map(String)];
  }
}

/**
 * Counts the trips of loops that always take the same number, however many that is. The count moves with the
 * global history and not with training, so it is right while several trips are in flight.
 */
export class LoopPredictor implements Part, Source {
  readonly storageBits: number;
  readonly tables: readonly [Table];
  private readonly loops: readonly Loop[];
  private readonly writers: Users;
  /** `index` is -1 if the branch has no entry. Trips count from 1. */
  private readonly latch: Latch<{ index: number; trip: number; guess?: boolean; decides: boolean }>;
  private readonly pcShift: number;
  private readonly dice: Dice;
  /** Not negative while its answers have been better than the others'. */
  private help = -1;

  constructor(size: number, parts: Parts) {
    const loops = (this.loops = Array.from({ length: size }, () => new Loop()));
    this.storageBits = size * (TAG_BITS + 2 * COUNT_BITS + 2 * LEVEL_BITS + 1) + HELP_BITS;
    this.writers = new Users(size);
    this.latch = parts.latch(() => ({ index: -1, trip: 0, decides: false }));
    this.pcShift = parts.context.shift;
    this.dice = parts.add(new Dice());
    this.tables = [
      {
        ...parts.heading('loops'),
        description: 'The trip counts of loops whose exits were missed',
        kind: 'entries',
        size,
        bits: COUNT_BITS,
        columns: ['tag', 'body', 'trips', 'so far', 'confidence', 'age'],
        formats: { tag: 'code' },
        row: (index) => loops[index].cells(),
        value: (index) => loops[index].trips,
        heat: (index) => loops[index].confidence / TOP_LEVEL,
        ...this.writers.shown(),
      },
    ];
  }

  /** Only a trusted entry guesses, and it decides only while loop entries do better than the rest. */
  read(branch: InFlight): void {
    const held = this.latch.of(branch);
    held.index = this.find(branch.pc);
    held.decides = false;
    if (held.index < 0) return;
    const { body, trips, count, confidence } = this.loops[held.index];
    const trusted = confidence === TOP_LEVEL || confidence * trips > TRUSTED_TRIPS;
    held.trip = count + 1;
    held.guess = trusted ? body !== (held.trip === trips) : undefined;
    held.decides = trusted && this.help >= 0;
  }

  /** Undefined if it leaves the branch to the others. */
  said(branch: InFlight): boolean | undefined {
    const { decides, guess } = this.latch.of(branch);
    return decides ? guess : undefined;
  }

  /** `othersRight` is whether the prediction without it was right. */
  train(branch: InFlight, taken: boolean, othersRight: boolean): void {
    const { index, trip, guess } = this.latch.of(branch);
    const found = this.find(branch.pc);
    if (found < 0 && !othersRight) this.allocate(branch, taken);
    // When training is late, the entry may have come or gone since the branch was fetched.
    if (found < 0 || found !== index) return;
    const loop = this.loops[index];
    if (guess !== undefined) {
      const right = guess === taken;
      if (right !== othersRight) this.help = stepped(this.help, right, 1 << (HELP_BITS - 1));
      if (!right) return loop.free();
      if (loop.age < TOP_LEVEL && (!othersRight || this.dice.roll(3) === 0)) loop.age++;
    }
    if (taken !== loop.body) loop.leave(trip);
  }

  shift(pc: number, taken: boolean): void {
    const index = this.find(pc);
    if (index < 0) return;
    const loop = this.loops[index];
    loop.count = taken === loop.body ? Math.min(loop.count + 1, MAX_COUNT) : 0;
  }

  reason(branch: InFlight): string {
    const { index, trip } = this.latch.of(branch);
    return `the loop predictor counts trip ${trip} of ${this.loops[index].trips}`;
  }

  reads(branch: InFlight): EntryRead[] {
    const { index, trip } = this.latch.of(branch);
    if (index < 0) return [];
    const { tag, trips, confidence } = this.loops[index];
    const found = `set ${Math.floor(index / WAYS)} and tag ${hex(tag)}, found at index ${index}`;
    const arithmetic = `hash(${hex(branch.pc)} >> ${this.pcShift}) gives ${found}`;
    const state = `trip ${trip} of ${trips || 'an unknown number'}, confidence ${confidence}`;
    return [{ table: this.tables[0].name, index, arithmetic, state }];
  }

  /** The branch's entry, or -1. */
  private find(pc: number): number {
    const [first, tag] = [this.firstWay(pc), this.tagOf(pc)];
    for (let index = first; index < first + WAYS; index++) if (this.loops[index].tag === tag) return index;
    return -1;
  }

  /** A miss is taken to be a loop's exit. */
  private allocate({ pc, writes }: InFlight, taken: boolean): void {
    if (this.dice.roll(2) !== 0) return;
    const index = this.firstWay(pc) + this.dice.roll(Math.log2(WAYS));
    const loop = this.loops[index];
    writes?.(this.tables[0], index);
    if (loop.age > 0) return void loop.age--;
    Object.assign(loop, new Loop(), { tag: this.tagOf(pc), body: !taken, age: FIRST_AGE });
    this.writers.note(index, pc);
  }

  private firstWay(pc: number): number {
    return (hashedAddress(pc, this.pcShift) >>> 12) & (this.loops.length - WAYS);
  }

  private tagOf(pc: number): number {
    return hashedAddress(pc, this.pcShift) >>> (32 - TAG_BITS) || 1;
  }
}
