import { grown } from '../../base/arrays';
import type { Diagnosis } from '../predictor';
import { Directory } from './directory';
import type { InFlight } from './part';
import { Ram } from './ram';

const MAX_COPIES = 1 << 20;
export const MOST_UPDATES = 255;

/**
 * A twin's table: every branch has its own copy of each entry. The table itself holds the copy of the branch that
 * came last, so an entry that only one branch uses costs no search.
 */
export class PrivateRam extends Ram {
  private readonly directory = new Directory(MAX_COPIES);
  /** By index: the address plus 1 of the branch whose copy is in, that of the one before, and the copy's number. */
  readonly owners = new Float64Array(this.shape.entries);
  readonly previous = new Float64Array(this.shape.entries);
  private readonly numbers = new Int32Array(this.shape.entries);
  /** By index: the updates of all its copies together, which is what the real table has seen. */
  readonly updates = new Uint8Array(this.shape.entries);
  /** By number, the value of a copy that is out. */
  private stored = new Int32Array(0);

  override current(branch: InFlight): number {
    this.bringIn(this.indices[branch.slot], branch.pc);
    return super.current(branch);
  }

  override write(branch: InFlight, value: number): void {
    this.noteUpdate(this.indices[branch.slot], branch.pc);
    super.write(branch, value);
  }

  /** The rival is the latest other branch to have used the entry. */
  override diagnose(branch: InFlight, diagnosis: Diagnosis): void {
    const index = this.index.of(branch);
    const other = this.owners[index] === branch.pc + 1 ? this.previous[index] : this.owners[index];
    this.report(index, this.updates[index], other, diagnosis);
  }

  /** `other` is an address plus 1, or 0. */
  report(index: number, updates: number, other: number, diagnosis: Diagnosis): void {
    diagnosis.weigh(updates, this.shape.warmUp ?? 0);
    if (other !== 0) diagnosis.suspect(other - 1, this.tables[0].name, index);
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

  /** `bringIn` for a copy that is known to be out. */
  swap(index: number, pc: number): void {
    const { values, owners, numbers, directory } = this;
    if (owners[index] !== 0) this.stored[numbers[index]] = values[index];
    const number = (numbers[index] = directory.locate(pc, index));
    if (directory.fresh) {
      // The directory was full and has started afresh.
      if (number === 0 && this.stored.length > 0) owners.fill(0);
      this.stored = grown(this.stored, number + 1);
      this.stored[number] = this.shape.init ?? 0;
    }
    this.previous[index] = owners[index];
    owners[index] = pc + 1;
    values[index] = this.stored[number];
  }
}
