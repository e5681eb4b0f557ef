import type { Diagnosis, Explanation, Table, Twin } from '../predictor';
import type { WriteLog } from '../watch';
import type { Assembly } from './assembly';
import { ASKED, InFlight, NOW } from './part';

/** Takes branches through a predictor's rule and parts. It is the root of the predictor's saved state. */
export class Driver implements Twin {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly historyBits: number;
  private readonly slots: InFlight[] = [];

  constructor(readonly assembly: Assembly) {
    this.storageBits = assembly.ownBits + assembly.historyBits;
    this.tables = assembly.tables;
    this.historyBits = assembly.historyBits;
  }

  predict(pc: number, target: number): boolean {
    return this.lookup(ASKED, pc, target);
  }

  lookup(slot: number, pc: number, target: number): boolean {
    return this.assembly.rule.predict(this.enter(slot, pc, target));
  }

  train(slot: number, taken: boolean, log?: WriteLog): void {
    const branch = this.slots[slot];
    branch.writes = log;
    this.assembly.train(branch, taken);
    this.assembly.follow(branch, taken);
  }

  shift(pc: number, taken: boolean, target: number): void {
    this.assembly.shift(pc, taken, target);
  }

  update(pc: number, taken: boolean, target: number, log?: WriteLog): boolean {
    const { rule } = this.assembly;
    if (rule.update) return rule.update(this.enter(NOW, pc, target), taken);
    const predicted = this.lookup(NOW, pc, target);
    this.train(NOW, taken, log);
    this.shift(pc, taken, target);
    return predicted;
  }

  explain(pc: number, target: number): Explanation {
    const { assembly } = this;
    const branch = this.enter(ASKED, pc, target);
    return { taken: assembly.watch(branch), reason: assembly.reason(branch), reads: assembly.reads(branch) };
  }

  diagnose(pc: number, target: number, diagnosis: Diagnosis): void {
    const branch = this.enter(ASKED, pc, target);
    this.assembly.watch(branch);
    this.assembly.diagnose(branch, diagnosis);
  }

  private enter(slot: number, pc: number, target: number): InFlight {
    const branch = (this.slots[slot] ??= new InFlight(slot));
    branch.pc = pc;
    branch.target = target;
    branch.serial = (branch.serial + 1) | 0;
    branch.reads = undefined;
    return branch;
  }
}
