import { outsideState } from '../../base/state';
import type { Diagnosis, EntryRead, Table } from '../predictor';
import type { Index } from './indexing';
import { type Heading, type Look, tableOf } from './looks';
import { ALL_SLOTS, type InFlight, type Part, type Source } from './part';

export interface RamShape {
  readonly description: string;
  readonly entries: number;
  /** In each entry. */
  readonly bits: number;
  readonly init?: number;
  readonly look: Look;
  /** The updates before which an entry counts as cold. */
  readonly warmUp?: number;
  /** Branches are meant to learn from each other in it, so they share entries in a twin too. */
  readonly shared?: boolean;
}

/** A table of numbers. A branch reads one entry, and may later write that one, however its index has moved. */
export class Ram implements Part, Source {
  readonly storageBits: number;
  tables: readonly [Table];
  readonly values: Uint8Array | Int32Array;
  /** By slot: which entry was read, and what it held. */
  protected readonly indices = new Int32Array(ALL_SLOTS);
  private readonly latched = new Int32Array(ALL_SLOTS);

  constructor(
    heading: Heading,
    readonly shape: RamShape,
    readonly index: Index,
  ) {
    const { description, entries: size, bits, init, look } = outsideState(shape);
    this.storageBits = size * bits;
    this.values = bits <= 8 ? new Uint8Array(size) : new Int32Array(size);
    if (init) this.values.fill(init);
    this.tables = [tableOf({ ...heading, description, size }, look, (index) => this.values[index])];
  }

  read(branch: InFlight): number {
    this.indices[branch.slot] = this.index.of(branch);
    branch.reads?.push(this);
    return (this.latched[branch.slot] = this.current(branch));
  }

  /** What `read` gave. */
  held(branch: InFlight): number {
    return this.latched[branch.slot];
  }

  /** What that entry holds now, after the branches that have trained since. */
  current(branch: InFlight): number {
    return this.values[this.indices[branch.slot]];
  }

  write(branch: InFlight, value: number): void {
    this.values[this.indices[branch.slot]] = value;
  }

  reads(branch: InFlight): EntryRead[] {
    const { look } = this.shape;
    const [index, entry] = [this.indices[branch.slot], this.held(branch)];
    const state = look.state?.(entry) ?? look.cells(entry).join(', ');
    const counter = look.predicts && { counter: { value: look.value?.(entry) ?? entry, bits: look.bits } };
    return [{ table: this.tables[0].name, index, ...this.index.describe(branch, index), state, ...counter }];
  }

  /** Only a twin's table has anything to tell. */
  diagnose(_branch: InFlight, _diagnosis: Diagnosis): void {}
}
