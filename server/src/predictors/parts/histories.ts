import { bit } from '../../base/bit';
import { binary } from '../../base/numbers';
import type { PredictorContext } from '../model';
import type { EntryRead, Probe, Table } from '../predictor';
import { addressArithmetic, lowMask } from './indexing';
import { PrivateCopies } from './private-copies';
import { Users } from './users';

/** A BHT: local histories picked by address, the newest outcome in bit 0. In a twin each branch has its own. */
export class Histories implements Table {
  readonly name: string;
  readonly description = 'The latest outcomes of the branches that map to each entry, the newest last';
  readonly kind = 'histories';
  readonly columns = ['history'];
  readonly storageBits: number;
  private readonly shift: number;
  private readonly mask: number;
  private readonly writers: Users | undefined;
  private readonly values: Int32Array;
  private readonly copies: PrivateCopies | undefined;

  constructor(
    name: string,
    readonly size: number,
    readonly bits: number,
    { shift, twin, unwatched, suffix = '' }: PredictorContext,
  ) {
    this.name = name + suffix;
    this.storageBits = size * bits;
    this.shift = shift;
    this.mask = lowMask(bits);
    this.writers = twin || unwatched ? undefined : new Users(size);
    this.values = new Int32Array(size);
    this.copies = twin ? new PrivateCopies(this.values, 0) : undefined;
  }

  of(pc: number): number {
    const index = this.index(pc);
    this.copies?.bringIn(index, pc);
    return this.values[index];
  }

  push(pc: number, taken: boolean): void {
    const index = this.index(pc);
    this.values[index] = ((this.of(pc) << 1) | bit(taken)) & this.mask;
    this.writers?.note(index, pc);
  }

  probe(pc: number, probe: Probe): void {
    this.copies?.probe(this.name, this.index(pc), pc, probe);
  }

  read(pc: number): EntryRead {
    const index = this.index(pc);
    const arithmetic = addressArithmetic(pc, this.shift, this.size);
    return { table: this.name, index, arithmetic, state: this.row(index)[0] };
  }

  row(index: number): string[] {
    return [binary(this.values[index], this.bits)];
  }

  value(index: number): number {
    return this.values[index] >>> 0;
  }

  heat(index: number): number {
    const taken = this.row(index)[0].replaceAll('0', '').length;
    return this.bits === 0 ? 0 : (2 * taken) / this.bits - 1;
  }

  users(index: number): number[] {
    return this.writers?.of(index) ?? [];
  }

  isUsed(index: number): boolean {
    return this.writers?.isUsed(index) ?? false;
  }

  write(index: number, value: number): void {
    this.values[index] = value & this.mask;
  }

  private index(pc: number): number {
    return (pc >>> this.shift) & (this.size - 1);
  }
}
