import { grown } from '../../base/arrays';
import type { Probe } from '../predictor';
import { Directory } from './directory';

const MAX_COPIES = 1 << 20;
const MOST_UPDATES = 255;

/**
 * Makes a twin's table: every branch has its own copy of each entry. The table itself holds the copy of the
 * branch that came last, so an entry that only one branch uses costs no search.
 */
export class PrivateCopies {
  private readonly directory = new Directory(MAX_COPIES);
  /** By index: the address plus 1 of the branch whose copy is in, that copy's number, and its updates. */
  private readonly owners: Float64Array;
  private readonly numbers: Int32Array;
  private readonly counts: Uint8Array;
  /** By index, for the copies that are out: the latest owner, and all their updates. */
  private readonly previous: Float64Array;
  private readonly otherCounts: Uint8Array;
  /** By number, for the copies that are out. */
  private storedValues = new Int32Array(0);
  private storedCounts = new Uint8Array(0);

  constructor(
    private readonly values: Uint8Array | Int32Array,
    private readonly initial: number,
  ) {
    this.owners = new Float64Array(values.length);
    this.numbers = new Int32Array(values.length);
    this.counts = new Uint8Array(values.length);
    this.previous = new Float64Array(values.length);
    this.otherCounts = new Uint8Array(values.length);
  }

  /** Puts the branch's copy of an entry in the table. */
  bringIn(index: number, pc: number): void {
    if (this.owners[index] !== pc + 1) this.swap(index, pc);
  }

  /** Brings the copy in, for the caller to change. */
  noteUpdate(index: number, pc: number): void {
    this.bringIn(index, pc);
    if (this.counts[index] < MOST_UPDATES) this.counts[index]++;
  }

  /** How often the branch has updated its copy, up to 255. */
  updates(index: number, pc: number): number {
    this.bringIn(index, pc);
    return this.counts[index];
  }

  /** How often all branches together have updated an entry, up to 255: what the real table has seen. */
  allUpdates(index: number): number {
    return Math.min(this.counts[index] + this.otherCounts[index], MOST_UPDATES);
  }

  /** Names the latest other branch to have used the entry. */
  probe(table: string, index: number, pc: number, probe: Probe): void {
    const other = this.owners[index] === pc + 1 ? this.previous[index] : this.owners[index];
    if (other !== 0) probe.suspect(other - 1, table, index);
  }

  private swap(index: number, pc: number): void {
    const { values, counts, numbers, directory } = this;
    const all = this.allUpdates(index);
    if (this.owners[index] !== 0) {
      this.storedValues[numbers[index]] = values[index];
      this.storedCounts[numbers[index]] = counts[index];
    }
    const number = (numbers[index] = directory.locate(pc, index));
    if (directory.fresh) this.initialise(number);
    this.previous[index] = this.owners[index];
    this.owners[index] = pc + 1;
    values[index] = this.storedValues[number];
    counts[index] = this.storedCounts[number];
    this.otherCounts[index] = all - counts[index];
  }

  private initialise(number: number): void {
    // The directory was full and has started afresh.
    if (number === 0 && this.storedValues.length > 0) this.owners.fill(0);
    this.storedValues = grown(this.storedValues, number + 1);
    this.storedCounts = grown(this.storedCounts, number + 1);
    this.storedValues[number] = this.initial;
    this.storedCounts[number] = 0;
  }
}
