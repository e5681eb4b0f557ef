import { grown } from '../../base/arrays';
import { outsideState } from '../../base/state';
import type { Branches, Probe } from '../predictor';
import { Directory } from './directory';

const MAX_COPIES = 1 << 20;
export const MOST_UPDATES = 255;

/**
 * Makes a twin's table: every branch has its own copy of each entry. The table itself holds the copy of the
 * branch that came last, so an entry that only one branch uses costs no search.
 */
export class PrivateCopies {
  /** For the noted rows of the latest bulk update: `updates` before each, and its rival's address plus 1, or 0. */
  readonly rows = outsideState({ updates: new Uint8Array(0), rivals: new Float64Array(0), prefetched: 0 });
  private readonly directory = new Directory(MAX_COPIES);
  /** By index: the address plus 1 of the branch whose copy is in, that of the one before, and the copy's number. */
  readonly owners: Float64Array;
  private readonly previous: Float64Array;
  private readonly numbers: Int32Array;
  /** By index: the updates of all its copies together, up to 255: what the real table has seen. */
  readonly updates: Uint8Array;
  /** By number: the value of a copy that is out, and the valid bit of any. */
  private stored = new Int32Array(0);
  private written = new Uint8Array(0);

  constructor(
    private readonly values: Uint8Array | Int32Array,
    private readonly initial: number,
  ) {
    this.owners = new Float64Array(values.length);
    this.numbers = new Int32Array(values.length);
    this.previous = new Float64Array(values.length);
    this.updates = new Uint8Array(values.length);
  }

  /** Puts the branch's copy of an entry in the table. */
  bringIn(index: number, pc: number): void {
    if (this.owners[index] !== pc + 1) this.swap(index, pc);
  }

  /** Brings the copy in, for the caller to change. */
  noteUpdate(index: number, pc: number): void {
    this.bringIn(index, pc);
    if (this.updates[index] < MOST_UPDATES) this.updates[index]++;
  }

  /** Gets ready for a bulk update. */
  expect({ count, pc, index }: Branches): void {
    const { rows } = this;
    rows.updates = grown(rows.updates, count);
    rows.rivals = grown(rows.rivals, count);
    rows.prefetched = this.directory.prefetch(pc, index, count);
  }

  /** Keeps what a probe would find at one of its rows, whose copy is in. */
  noteRow(row: number, index: number): void {
    this.rows.updates[row] = this.updates[index];
    this.rows.rivals[row] = this.previous[index];
  }

  /** Sets the valid bit of the copy that is in. */
  markWritten(index: number): void {
    this.written[this.numbers[index]] = 1;
  }

  isWritten(index: number, pc: number): boolean {
    this.bringIn(index, pc);
    return this.written[this.numbers[index]] === 1;
  }

  /** Names the latest other branch to have used the entry. */
  probe(table: string, index: number, pc: number, probe: Probe): void {
    const other = this.owners[index] === pc + 1 ? this.previous[index] : this.owners[index];
    if (other !== 0) probe.suspect(other - 1, table, index);
  }

  /** `bringIn` for a copy that is known to be out. */
  swap(index: number, pc: number): void {
    const { values, owners, numbers, directory } = this;
    if (owners[index] !== 0) this.stored[numbers[index]] = values[index];
    const number = (numbers[index] = directory.locate(pc, index));
    if (directory.fresh) this.initialise(number);
    this.previous[index] = owners[index];
    owners[index] = pc + 1;
    values[index] = this.stored[number];
  }

  private initialise(number: number): void {
    // The directory was full and has started afresh.
    if (number === 0 && this.stored.length > 0) this.owners.fill(0);
    this.stored = grown(this.stored, number + 1);
    this.written = grown(this.written, number + 1);
    this.stored[number] = this.initial;
    this.written[number] = 0;
  }
}
