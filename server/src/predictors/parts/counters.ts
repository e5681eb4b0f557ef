import { grown } from '../../base/arrays';
import { binary } from '../../base/numbers';
import type { PredictorContext } from '../model';
import type { EntryRead, Probe, Table } from '../predictor';
import { Directory } from './directory';
import { Users } from './users';

const MAX_PRIVATE_COUNTERS = 1 << 20;

export interface CounterShape {
  readonly entries: number;
  readonly bits: number;
  readonly init: number;
  /** Each counter has a bit that says whether it has been written. */
  readonly validBit?: boolean;
}

/** What the lower and the upper half of a counter's range stand for. */
type Sides = readonly [string, string];
const DIRECTIONS: Sides = ['not taken', 'taken'];

/** A table of saturating counters; in a twin, one in which no two branches share a counter. */
export function createCounters(
  name: string,
  description: string,
  shape: CounterShape,
  { twin, suffix = '' }: PredictorContext,
  sides = DIRECTIONS,
): Counters {
  return new (twin ? PrivateCounters : Counters)(name + suffix, description, shape, sides);
}

/** "weakly taken". */
export function counterWords(value: number, bits: number, sides = DIRECTIONS): string {
  const half = 2 ** (bits - 1);
  const side = sides[Number(value >= half)];
  if (bits === 1) return side;
  if (value === 0 || value === 2 * half - 1) return `strongly ${side}`;
  return value === half || value === half - 1 ? `weakly ${side}` : side;
}

export class Counters implements Table {
  readonly kind = 'counters';
  readonly columns = ['counter', 'state'];
  readonly size: number;
  readonly bits: number;
  readonly storageBits: number;
  protected readonly init: number;
  protected readonly half: number;
  private readonly writers: Users;
  private readonly validBit: boolean;
  protected values: Uint8Array;

  constructor(
    readonly name: string,
    readonly description: string,
    { entries, bits, init, validBit = false }: CounterShape,
    private readonly sides: Sides,
  ) {
    this.size = entries;
    this.bits = bits;
    this.storageBits = entries * (bits + Number(validBit));
    this.validBit = validBit;
    this.init = init;
    this.half = 1 << (bits - 1);
    this.writers = new Users(entries);
    this.values = new Uint8Array(entries);
    if (init !== 0) this.values.fill(init);
  }

  isHigh(index: number, pc: number): boolean {
    const entry = this.locate(index, pc);
    return this.values[entry] >= this.half;
  }

  isValid(index: number, _pc: number): boolean {
    return this.isUsed(index);
  }

  train(index: number, pc: number, up: boolean): void {
    const entry = this.locate(index, pc);
    const moved = this.values[entry] + 2 * Number(up) - 1;
    // Undoes a step out of range by arithmetic: the host mispredicts the same branches as our user does.
    this.values[entry] = moved - (moved >> this.bits);
    this.writers.note(index, pc);
  }

  probe(index: number, pc: number, probe: Probe): void {
    this.writers.probe(this.name, index, pc, probe);
  }

  read(index: number, arithmetic: string): EntryRead {
    const counter = { value: this.values[index], bits: this.bits };
    return { table: this.name, index, arithmetic, state: this.row(index).join(', '), counter };
  }

  words(index: number): string {
    if (this.validBit && !this.isUsed(index)) return 'invalid';
    return counterWords(this.values[index], this.bits, this.sides);
  }

  row(index: number): string[] {
    return [binary(this.values[index], this.bits), this.words(index)];
  }

  value(index: number): number {
    return this.values[index];
  }

  heat(index: number): number {
    if (this.validBit && !this.isUsed(index)) return 0;
    return (2 * this.values[index]) / (2 * this.half - 1) - 1;
  }

  users(index: number): number[] {
    return this.writers.of(index);
  }

  isUsed(index: number): boolean {
    return this.writers.isUsed(index);
  }

  write(index: number, value: number): void {
    this.values[index] = Math.min(Math.max(value, 0), 2 * this.half - 1);
    this.writers.claim(index);
  }

  protected locate(index: number, _pc: number): number {
    return index;
  }
}

class PrivateCounters extends Counters {
  private readonly directory = new Directory(MAX_PRIVATE_COUNTERS);
  private counts = new Uint8Array(0);
  /** The latest entry located, since training mostly follows its own lookup. */
  private lastPc = NaN;
  private lastIndex = -1;
  private lastEntry = 0;

  override train(index: number, pc: number, up: boolean): void {
    super.train(index, pc, up);
    if (this.counts[this.lastEntry] < 255) this.counts[this.lastEntry]++;
  }

  override isValid(index: number, pc: number): boolean {
    const entry = this.locate(index, pc);
    return this.counts[entry] > 0;
  }

  override probe(index: number, pc: number, probe: Probe): void {
    const entry = this.locate(index, pc);
    const needed = this.init < this.half ? this.half - this.init : this.init - this.half + 1;
    probe.cold ||= this.counts[entry] < needed;
    super.probe(index, pc, probe);
  }

  protected override locate(index: number, pc: number): number {
    if (index === this.lastIndex && pc === this.lastPc) return this.lastEntry;
    const entry = this.directory.locate(pc, index);
    if (this.directory.fresh) this.initialise(entry);
    this.lastPc = pc;
    this.lastIndex = index;
    return (this.lastEntry = entry);
  }

  private initialise(entry: number): void {
    this.values = grown(this.values, entry + 1);
    this.counts = grown(this.counts, entry + 1);
    this.values[entry] = this.init;
    this.counts[entry] = 0;
  }
}
