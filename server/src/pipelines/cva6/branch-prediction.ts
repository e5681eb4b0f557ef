import { instructionLength } from '../../isa/decode';
import type { Predictors } from '../prediction/predictors';
import { Flow, InstructionScan } from './instruction-scan';

/** One instruction as it leaves the front end. */
export class FetchEntry {
  pc = 0;
  bits = 0;
  /** Whether it takes a place in the address queue, and hides the rest of its word. */
  carriesTarget = false;
  /** This and the rest hold for control flow only. */
  flow = Flow.None;
  call = false;
  /** Where fetch goes next; NaN if straight on. */
  target = NaN;
  /** What the BTB and the RAS gave, as in `Transfer`. */
  btbTarget = NaN;
  btbWriter = NaN;
  rasTarget = NaN;
}

/** Predicts scanned instructions with the BHT, the BTB and the RAS. */
export class BranchPrediction {
  /** The target of the next indirect jump on the right path, if it is not to be predicted; else NaN. */
  givenTarget = NaN;
  private readonly scanner: InstructionScan;
  /** What this cycle's scan does to the RAS, at the end of the cycle. */
  private pops = false;
  private pushed = NaN;
  private caller = 0;

  constructor(
    private readonly predictors: Predictors,
    xlen: 32 | 64,
  ) {
    this.scanner = new InstructionScan(xlen);
  }

  /**
   * Scans an entry, and returns whether there was anything to predict. It reads the tables as they are at the
   * start of `cycle`. An entry that is `unsure` may never execute, so it will not train them.
   */
  predict(entry: FetchEntry, cycle: number, unsure: boolean): boolean {
    const { scanner, predictors } = this;
    const { pc } = entry;
    scanner.scan(entry.bits);
    entry.flow = scanner.flow;
    entry.call = scanner.call;
    entry.carriesTarget = false;
    entry.target = NaN;
    if (scanner.flow === Flow.None || predictors.stalls) return false;
    predictors.landBefore(cycle);
    entry.btbTarget = entry.btbWriter = entry.rasTarget = NaN;
    const direct = pc + scanner.offset;
    if (scanner.flow === Flow.Branch) {
      const taken = unsure ? predictors.direction.predict(pc, direct) : predictors.lookup(pc, direct);
      if (taken) entry.target = direct;
    } else if (scanner.flow === Flow.Jump) {
      entry.target = direct;
    } else if (!unsure && !Number.isNaN(this.givenTarget)) {
      entry.target = this.givenTarget;
    } else if (scanner.flow === Flow.Return) {
      entry.target = entry.rasTarget = predictors.ras?.top() ?? NaN;
    } else {
      this.readBtb(entry);
    }
    // A return on an empty stack is queued with target 0, though fetch goes straight on.
    entry.carriesTarget = scanner.flow === Flow.Return || !Number.isNaN(entry.target);
    return true;
  }

  /** Moves the RAS for an entry that was queued. Nothing ever undoes this. */
  moveStack(entry: FetchEntry): void {
    this.pops = entry.flow === Flow.Return;
    if (!entry.call) return;
    this.pushed = entry.pc + instructionLength(entry.bits);
    this.caller = entry.pc;
  }

  endCycle(): void {
    if (this.pops) this.predictors.ras?.pop();
    if (!Number.isNaN(this.pushed)) this.predictors.ras?.push(this.pushed, this.caller);
    this.pops = false;
    this.pushed = NaN;
  }

  private readBtb(entry: FetchEntry): void {
    const { btb } = this.predictors;
    const hit = btb ? btb.find(entry.pc) : -1;
    // Whatever its tags, an entry has a valid bit.
    if (!btb || hit < 0 || Number.isNaN(btb.writer(hit))) return;
    btb.touch(hit);
    entry.target = entry.btbTarget = btb.target(hit, NaN);
    entry.btbWriter = btb.writer(hit);
  }
}
