import type { Table as Declared } from '../../../../examples/custom/hunch-predictor';
import { binary, hex } from '../../base/numbers';
import { counterWords, updatesToTurn } from '../parts/counters';
import { Users } from '../parts/users';
import type { EntryRead, Probe, Table } from '../predictor';
import type { Journal } from './journal';

/** Shows one table of a user's predictor, whichever instance of it is the live one. */
export class CustomTable implements Table {
  readonly name: string;
  readonly description: string;
  readonly kind: NonNullable<Declared['kind']>;
  readonly size: number;
  readonly bits: number;
  readonly columns: readonly string[];
  /** Present if the table says which entry a branch reads. */
  private readonly writers: Users | undefined;
  /** If it also holds counters: by entry, the updates so far, up to those that could turn a fresh one. */
  private readonly warmth: { readonly updates: Uint8Array; readonly needed: number } | undefined;

  constructor(
    private readonly journal: Journal,
    private readonly position: number,
    suffix: string,
  ) {
    const { name, description, kind, size, bits, index } = journal.instance.tables[position];
    this.name = name + suffix;
    this.description = String(description ?? 'A table of the custom predictor');
    this.kind = (kind === 'counters' || kind === 'histories') && bits <= 32 ? kind : 'entries';
    this.size = size;
    this.bits = bits;
    this.columns = { counters: ['counter', 'state'], histories: ['history'], entries: ['value'] }[this.kind];
    this.writers = index && new Users(size);
    this.warmth =
      index && this.kind === 'counters' && bits <= 8
        ? { updates: new Uint8Array(size), needed: updatesToTurn(this.value(0), bits) }
        : undefined;
  }

  value(index: number): number {
    const { instance } = this.journal;
    // A guard for each entry would be too slow, so one is set up only to report a failure.
    try {
      return Number(instance.tables[this.position].value(index));
    } catch {
      return instance.call('value', () => Number(instance.tables[this.position].value(index)));
    }
  }

  row(index: number): string[] {
    const value = this.value(index);
    if (this.kind === 'entries') return [String(value)];
    return [binary(value, this.bits), counterWords(value, this.bits)].slice(0, this.columns.length);
  }

  heat(index: number): number {
    const value = this.value(index) || 0;
    return this.kind === 'counters'
      ? Math.max(-1, Math.min(1, (2 * value) / (2 ** this.bits - 1) - 1))
      : Math.tanh(value / 4);
  }

  users(index: number): number[] {
    return this.writers?.of(index) ?? [];
  }

  isUsed(index: number): boolean {
    return this.writers ? this.writers.isUsed(index) : this.value(index) !== 0;
  }

  get isIndexed(): boolean {
    return this.writers !== undefined;
  }

  noteUser(pc: number): void {
    const { warmth } = this;
    const index = this.index(pc);
    this.writers?.note(index, pc);
    if (warmth && warmth.updates[index] < warmth.needed) warmth.updates[index]++;
  }

  probe(pc: number, probe: Probe): void {
    const { warmth } = this;
    const index = this.index(pc);
    if (warmth && warmth.updates[index] < warmth.needed) probe.cold = true;
    this.writers?.probe(this.name, index, pc, probe);
  }

  read(pc: number): EntryRead {
    const index = this.index(pc);
    const counter = this.kind === 'counters' ? { value: this.value(index), bits: this.bits } : undefined;
    const arithmetic = `index(${hex(pc)}) = ${index}`;
    return { table: this.name, index, arithmetic, state: this.row(index).join(', '), counter };
  }

  private index(pc: number): number {
    const { instance } = this.journal;
    instance.enter('index');
    const index = instance.tables[this.position].index?.(pc) ?? NaN;
    if (Number.isInteger(index) && index >= 0 && index < this.size) return instance.leave(index);
    throw new Error(`it must return an entry of ${this.name}, from 0 to ${this.size - 1}, not ${index}`);
  }
}
