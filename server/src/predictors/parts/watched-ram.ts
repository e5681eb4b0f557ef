import { ALL_SLOTS, type InFlight } from './part';
import { Ram } from './ram';
import { Users } from './users';

/** A table that someone may look at: it knows its writers, takes the debugger's edits, and refuses misuse. */
export class WatchedRam extends Ram {
  readonly writers = new Users(this.shape.entries);
  /** By slot, the serial of the branch that read last. */
  private readonly readers = new Int32Array(ALL_SLOTS);

  constructor(...declaration: ConstructorParameters<typeof Ram>) {
    super(...declaration);
    const { edited } = this.shape.look;
    const write = (index: number, value: number): void => {
      this.values[index] = edited?.(value) ?? value;
      this.writers.claim(index);
    };
    this.tables = [{ ...this.tables[0], ...this.writers.shown(), write: edited && write }];
  }

  override read(branch: InFlight): number {
    this.readers[branch.slot] = branch.serial;
    const value: number | undefined = super.read(branch);
    if (value === undefined)
      throw new Error(`${this.tables[0].name} has no entry ${this.indices[branch.slot]}`);
    return value;
  }

  override held(branch: InFlight): number {
    if (this.readers[branch.slot] === branch.serial) return super.held(branch);
    throw new Error(`${this.tables[0].name} was not read for this branch`);
  }

  override write(branch: InFlight, value: number): void {
    this.held(branch);
    branch.writes?.(this.tables[0], this.indices[branch.slot]);
    this.writers.note(this.indices[branch.slot], branch.pc);
    super.write(branch, value);
  }
}
