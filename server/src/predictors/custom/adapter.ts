import type { ModuleLoader, PredictorContext } from '../model';
import { ASKED, type InFlight } from '../parts/in-flight';
import type { Part, Rule, Source } from '../parts/part';
import type { Diagnosis, EntryRead, Table } from '../predictor';
import { Journal } from './journal';
import { Renumbering } from './renumbering';
import { CustomTable } from './table';

/** A user's module as a rule and its only part, filling in whatever the module leaves out. */
export class CustomPredictor implements Rule, Part, Source {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly historyBits: number;
  private readonly journal: Journal;
  private readonly indexed: readonly CustomTable[];
  private readonly renumbering: Renumbering | undefined;
  private answer = false;

  constructor(path: string, modules: ModuleLoader, { shift, twin, suffix = '' }: PredictorContext) {
    this.journal = new Journal(path, modules, shift);
    const { tables, storageBits, historyBits } = this.journal.instance;
    const all = tables.map((_, position) => new CustomTable(this.journal, position, suffix));
    this.tables = all.map((table) => table.shown);
    this.indexed = all.filter((table) => table.writers);
    this.storageBits = storageBits - historyBits;
    this.historyBits = historyBits;
    this.renumbering = twin ? new Renumbering() : undefined;
  }

  predict({ slot, pc, target, reads }: InFlight): boolean {
    const { instance } = this.journal;
    const address = this.address(pc);
    const moved = target - pc + address;
    if (reads) {
      reads.push(this);
      return (this.answer = instance.call('predict', () => instance.predict(address, moved)));
    }
    if (slot === ASKED || !instance.staged) return instance.predict(address, moved);
    for (const table of this.indexed) table.noteUser(pc);
    return this.journal.lookup(slot, address, moved);
  }

  update({ pc, target }: InFlight, taken: boolean): boolean {
    const address = this.address(pc);
    for (const table of this.indexed) table.noteUser(pc);
    return this.journal.update(address, taken, target - pc + address);
  }

  train({ slot }: InFlight, taken: boolean): void {
    if (this.journal.instance.staged) this.journal.train(slot, taken);
  }

  /** Without `train`, a module's history moves only in `update`, so it learns even where it was not chosen. */
  follow(branch: InFlight, taken: boolean): void {
    if (!this.journal.instance.staged) this.update(branch, taken);
  }

  shift(pc: number, taken: boolean, target: number): void {
    const address = this.address(pc);
    if (this.journal.instance.staged) this.journal.shift(address, taken, target - pc + address);
  }

  reason({ pc, target }: InFlight): string {
    const { instance } = this.journal;
    const otherwise = `the custom predictor says ${this.answer ? '' : 'not '}taken`;
    return instance.call('explain', () => String(instance.predictor.explain?.(pc, target) ?? otherwise));
  }

  reads({ pc }: InFlight): EntryRead[] {
    return this.journal.instance.call('index', () => this.indexed.map((table) => table.read(pc)));
  }

  diagnose({ pc }: InFlight, diagnosis: Diagnosis): void {
    // Its entries may be out of reach, so it is given as long to warm up as a two-bit counter.
    diagnosis.weigh(diagnosis.executions, 2);
    for (const table of this.indexed) table.diagnose(pc, diagnosis);
    if (this.indexed.length === 0 && this.renumbering)
      diagnosis.suspect(this.renumbering.neighbourOf(pc), '', -1);
  }

  private address(pc: number): number {
    return this.renumbering ? this.renumbering.address(pc) : pc;
  }
}
