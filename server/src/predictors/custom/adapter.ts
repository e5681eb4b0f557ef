import type { ModuleLoader, PredictorContext } from '../model';
import { ASKED, type InFlight, type Part, type Rule, type Source } from '../parts/part';
import type { Diagnosis, EntryRead, Table } from '../predictor';
import type { Change } from './instance';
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
    if (slot !== ASKED && instance.staged) return this.change('lookup', slot, pc, false, target);
    const address = this.renumbering?.address(pc) ?? pc;
    if (!reads) return instance.predict(address, target - pc + address);
    reads.push(this);
    return (this.answer = instance.call('predict', () => instance.predict(address, target - pc + address)));
  }

  update({ slot, pc, target }: InFlight, taken: boolean): boolean {
    return this.change('update', slot, pc, taken, target);
  }

  train({ slot, pc, target }: InFlight, taken: boolean): void {
    if (this.journal.instance.staged) this.change('train', slot, pc, taken, target);
  }

  /** Without `train`, a module's history moves only in `update`, so it learns even where it was not chosen. */
  follow(branch: InFlight, taken: boolean): void {
    if (!this.journal.instance.staged) this.update(branch, taken);
  }

  shift(pc: number, taken: boolean, target: number): void {
    if (this.journal.instance.staged) this.change('shift', 0, pc, taken, target);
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

  private change(method: Change, slot: number, pc: number, taken: boolean, target: number): boolean {
    const address = this.renumbering?.address(pc) ?? pc;
    if (method === 'update' || method === 'lookup') for (const table of this.indexed) table.noteUser(pc);
    return this.journal.change(method, slot, address, taken, target - pc + address);
  }
}
