import { ALL_SLOTS, type InFlight } from './in-flight';
import { Ram } from './ram';
import { Users } from './users';

/** A table that someone may look at: it knows who wrote each entry, and the debugger can edit it. */
export class WatchedRam extends Ram {
  readonly writers = new Users(this.shape.entries);
  /** By slot, the serial of the branch that read last. */
  private readonly readers = new Int32Array(ALL_SLOTS);

  constructor(...declaration: ConstructorParameters<typeof Ram>) {
    super(...declaration);
    const { writers, values } = this;
    const { edited } = this.shape.look;
    const write =
      edited &&
      ((index: number, value: number): void => {
        values[index] = edited(value);
        writers.claim(index);
      });
    this.tables = [{ ...this.tables[0], ...writers.shown(), write }];
  }

  override read(branch: InFlight): number {
    this.readers[branch.slot] = branch.serial;
    return super.read(branch);
  }

  override write(branch: InFlight, value: number): void {
    const table = this.tables[0];
    if (this.readers[branch.slot] !== branch.serial)
      throw new Error(`${table.name} is trained but was not read`);
    const index = this.indices[branch.slot];
    branch.writes?.(table, index);
    this.writers.note(index, branch.pc);
    super.write(branch, value);
  }
}
