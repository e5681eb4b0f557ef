import type { ModuleLoader, PredictorContext } from '../model';
import { NOW } from '../parts/in-flight';
import type { DirectionPredictor, Explanation, Probe } from '../predictor';
import { Journal } from './journal';
import { Renumbering } from './renumbering';
import { CustomTable } from './table';

/** Makes a user's module a full predictor, filling in whatever it leaves out. */
export class CustomPredictor implements DirectionPredictor {
  readonly storageBits: number;
  readonly tables: readonly CustomTable[];
  readonly historyBits: number;
  private readonly journal: Journal;
  private readonly indexed: readonly CustomTable[];
  private readonly renumbering: Renumbering | undefined;
  private readonly heldPcs = new Float64Array(NOW + 1);
  private readonly heldTargets = new Float64Array(NOW + 1);

  constructor(path: string, modules: ModuleLoader, { shift, twin, suffix = '' }: PredictorContext) {
    this.journal = new Journal(path, modules, shift);
    const { tables, storageBits, historyBits } = this.journal.instance;
    this.tables = tables.map((_, position) => new CustomTable(this.journal, position, suffix));
    this.indexed = this.tables.filter((table) => table.isIndexed);
    this.storageBits = storageBits;
    this.historyBits = historyBits;
    this.renumbering = twin ? new Renumbering() : undefined;
  }

  predict(pc: number, target: number): boolean {
    const address = this.address(pc);
    return this.journal.instance.predict(address, target - pc + address);
  }

  update(pc: number, taken: boolean, target: number): boolean {
    const address = this.address(pc);
    for (const table of this.indexed) table.noteUser(pc);
    return this.journal.update(address, taken, target - pc + address);
  }

  lookup(slot: number, pc: number, target: number): boolean {
    this.heldPcs[slot] = pc;
    this.heldTargets[slot] = target;
    if (!this.journal.instance.staged) return this.predict(pc, target);
    const address = this.address(pc);
    for (const table of this.indexed) table.noteUser(pc);
    return this.journal.lookup(slot, address, target - pc + address);
  }

  train(slot: number, taken: boolean): void {
    if (this.journal.instance.staged) this.journal.train(slot, taken);
    else this.update(this.heldPcs[slot], taken, this.heldTargets[slot]);
  }

  /** Without `train`, a module's history moves only in `update`, so it cannot be left out. */
  skip(slot: number, taken: boolean): void {
    if (!this.journal.instance.staged) this.train(slot, taken);
  }

  shift(pc: number, taken: boolean, target: number): void {
    const address = this.address(pc);
    if (this.journal.instance.staged) this.journal.shift(address, taken, target - pc + address);
  }

  probe(pc: number, _target: number, probe: Probe): void {
    probe.cold ||= probe.isEarly;
    for (const table of this.indexed) table.probe(pc, probe);
    if (this.indexed.length === 0) this.renumbering?.probe(pc, probe);
  }

  explain(pc: number, target: number): Explanation {
    const { instance } = this.journal;
    return instance.call('explain', () => {
      const told = instance.predictor.explain?.(pc, target);
      const taken = this.predict(pc, target);
      const reason = String(told ?? `the custom predictor says ${taken ? '' : 'not '}taken`);
      return { taken, reason, reads: this.indexed.map((table) => table.read(pc)) };
    });
  }

  private address(pc: number): number {
    return this.renumbering ? this.renumbering.address(pc) : pc;
  }
}
