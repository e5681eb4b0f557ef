import { bit } from '../../base/bit';
import { binary } from '../../base/numbers';
import type { PredictorContext } from '../model';
import type { Branches, EntryRead, Probe, Table } from '../predictor';
import { MOST_UPDATES, PrivateCopies } from './private-copies';
import { Users } from './users';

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

/** "weakly taken". */
export function counterWords(value: number, bits: number, sides = DIRECTIONS): string {
  const half = 2 ** (bits - 1);
  const side = sides[Number(value >= half)];
  if (bits === 1) return side;
  if (value === 0 || value === 2 * half - 1) return `strongly ${side}`;
  return value === half || value === half - 1 ? `weakly ${side}` : side;
}

/** The fewest updates that take a counter to its other side. */
export function updatesToTurn(value: number, bits: number): number {
  const half = 1 << (bits - 1);
  return value < half ? half - value : value - half + 1;
}

/** A counter after an outcome, 1 or 0. */
export function stepped(value: number, outcome: number, bits: number): number {
  const moved = value + 2 * outcome - 1;
  // Undoes a step out of range by arithmetic: the host mispredicts the same branches as our user does.
  return moved - (moved >> bits);
}

/** A table of saturating counters; in a twin, one in which no two branches share a counter. */
export class Counters implements Table {
  readonly name: string;
  readonly kind = 'counters';
  readonly columns = ['counter', 'state'];
  readonly size: number;
  readonly bits: number;
  readonly storageBits: number;
  private readonly init: number;
  private readonly half: number;
  private readonly validBit: boolean;
  readonly values: Uint8Array;
  /** Also stands for the valid bits. */
  private readonly writers: Users | undefined;
  private readonly copies: PrivateCopies | undefined;

  constructor(
    name: string,
    readonly description: string,
    { entries, bits, init, validBit = false }: CounterShape,
    { twin, unwatched, suffix = '' }: PredictorContext,
    private readonly sides = DIRECTIONS,
  ) {
    this.name = name + suffix;
    this.size = entries;
    // Options come as doubles, which V8 would convert at every use.
    this.bits = bits | 0;
    this.storageBits = entries * (bits + Number(validBit));
    this.init = init;
    this.half = 1 << (bits - 1);
    this.validBit = validBit;
    this.values = new Uint8Array(entries);
    if (init !== 0) this.values.fill(init);
    this.writers = twin || (unwatched && !validBit) ? undefined : new Users(entries);
    this.copies = twin ? new PrivateCopies(this.values, init) : undefined;
  }

  isHigh(index: number, pc: number): boolean {
    this.copies?.bringIn(index, pc);
    return this.values[index] >= this.half;
  }

  isValid(index: number, pc: number): boolean {
    return this.copies ? this.copies.isWritten(index, pc) : this.isUsed(index);
  }

  /** Returns whether the counter was high before. */
  train(index: number, pc: number, up: boolean): boolean {
    this.copies?.noteUpdate(index, pc);
    if (this.validBit) this.copies?.markWritten(index);
    this.writers?.note(index, pc);
    const before = this.values[index];
    this.values[index] = stepped(before, bit(up), this.bits);
    return before >= this.half;
  }

  /** For a caller that has moved these branches' counters in `values` itself. */
  noteWriters({ index, pc, count }: Branches): void {
    this.writers?.noteAll(index, pc, count);
  }

  /** `train` for many branches in a twin without valid bits. `high` gets what it would return. */
  trainCopies(branches: Branches, real: Uint8Array, high: Uint8Array): void {
    const { count, pc, taken, index: indexes } = branches;
    const { copies, values, bits } = this;
    if (!copies) return;
    const { owners, updates } = copies;
    copies.expect(branches);
    for (let i = 0; i < count; i++) {
      const index = indexes[i];
      const outcome = taken[i];
      if (owners[index] !== pc[i] + 1) copies.swap(index, pc[i]);
      if (real[i] !== outcome) copies.noteRow(i, index);
      if (updates[index] < MOST_UPDATES) updates[index]++;
      const before = values[index];
      values[index] = stepped(before, outcome, bits);
      high[i] = before >> (bits - 1);
    }
  }

  probe(index: number, pc: number, probe: Probe): void {
    if (!this.copies) return;
    this.probeCold(this.copies.updates[index], probe);
    this.copies.probe(this.name, index, pc, probe);
  }

  /** `probe` as it would have been just before a row of the latest `trainCopies`. */
  probeRow(row: number, index: number, probe: Probe): void {
    if (!this.copies) return;
    const { updates, rivals } = this.copies.rows;
    this.probeCold(updates[row], probe);
    if (rivals[row] !== 0) probe.suspect(rivals[row] - 1, this.name, index);
  }

  private probeCold(updates: number, probe: Probe): void {
    // A branch's first executions are cold even in an entry that others have used: its own would be too.
    if (Math.min(updates, probe.executions) < updatesToTurn(this.init, this.bits)) probe.cold = true;
  }

  read(index: number, arithmetic: string): EntryRead {
    const counter = { value: this.values[index], bits: this.bits };
    return { table: this.name, index, arithmetic, state: this.row(index).join(', '), counter };
  }

  private words(index: number): string {
    if (this.validBit && !this.isUsed(index)) return 'invalid';
    return counterWords(this.values[index], this.bits, this.sides);
  }

  /** Follows "its counter": "is weakly taken", or for a single bit "says taken". */
  verdict(index: number): string {
    return `${this.bits === 1 ? 'says' : 'is'} ${this.words(index)}`;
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
    return this.writers?.of(index) ?? [];
  }

  isUsed(index: number): boolean {
    return this.writers?.isUsed(index) ?? false;
  }

  write(index: number, value: number): void {
    this.values[index] = Math.min(Math.max(value, 0), 2 * this.half - 1);
    this.writers?.claim(index);
  }
}
