import { Kind, SiteFlag } from '../../machine/sites';
import { type PipelineContext, Transfer, Verdict } from '../pipeline';
import type { Predictors } from '../prediction/predictors';
import type { FetchEntry, TablePort } from './branch-prediction';
import { Flow } from './instruction-scan';

/** Reads the BHT, the BTB and the RAS for the front end, then resolves each transfer and trains them. */
export class BranchUnit implements TablePort {
  /** The next or latest transfer on the right path. */
  readonly transfer = new Transfer();
  mispredicts = 0;
  /** Whether its target is known without the tables: to a perfect BTB, or in a library stub. */
  private given = false;

  constructor(
    private readonly predictors: Predictors,
    private readonly context: PipelineContext,
  ) {}

  /** Whether the transfer that has just resolved makes fetch start again. */
  get restarts(): boolean {
    return this.transfer.verdict === Verdict.Mispredict || this.predictors.stalls;
  }

  /** Names the next transfer on the right path, ahead of its scan. `value` is its own from `RetiredBatch`. */
  expect(site: number, value: number, index: number): void {
    const { sites } = this.context;
    this.transfer.read(sites, site, value, index);
    this.given = this.predictors.perfect || (sites.flags[site] & SiteFlag.Library) !== 0;
  }

  lookUp(entry: FetchEntry, cycle: number, unsure: boolean): void {
    const { predictors } = this;
    const { pc, flow } = entry;
    const direct = pc + entry.offset;
    predictors.landBefore(cycle);
    entry.target = entry.btbTarget = entry.btbWriter = entry.rasTarget = NaN;
    if (flow === Flow.Branch) {
      const taken = unsure ? predictors.direction.predict(pc, direct) : predictors.lookup(pc, direct);
      if (taken) entry.target = direct;
    } else if (flow === Flow.Jump) {
      entry.target = direct;
    } else if (!unsure && this.given) {
      entry.target = this.transfer.target;
    } else if (flow === Flow.JumpRegister) {
      this.readBtb(entry);
    } else if (predictors.ras) {
      entry.target = entry.rasTarget = predictors.ras.top();
    }
    // A return on an empty stack is queued with target 0, though fetch goes straight on.
    entry.carriesTarget = flow === Flow.Return || !Number.isNaN(entry.target);
  }

  moveStack(pops: boolean, pushed: number, caller: number): void {
    const { ras } = this.predictors;
    if (pops) ras?.pop();
    if (!Number.isNaN(pushed)) ras?.push(pushed, caller);
  }

  resolve(entry: FetchEntry, execute: number, commit: number): void {
    const { transfer, predictors } = this;
    const wrong = !predictors.stalls && isMispredicted(entry, transfer);
    const predicted = transfer.kind === Kind.Conditional && !predictors.stalls;
    transfer.predictedTaken = predicted ? entry.carriesTarget : transfer.taken;
    transfer.btbTarget = entry.btbTarget;
    transfer.btbWriter = entry.btbWriter;
    transfer.rasTarget = entry.rasTarget;
    transfer.verdict = wrong ? Verdict.Mispredict : Verdict.Correct;
    if (wrong) this.mispredicts++;
    const trainsBht = predicted && entry.flow === Flow.Branch;
    const writesBtb = wrong && entry.flow === Flow.JumpRegister;
    if (trainsBht || writesBtb) predictors.trainLater(transfer, trainsBht, writesBtb, execute, commit);
  }

  /** Tells the observer of the transfer, once its cost is known. */
  report(lostCycles: number): void {
    this.transfer.lostCycles = lostCycles;
    this.context.observer.transfer(this.transfer);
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

/**
 * A branch is wrong if its direction is, and an indirect jump if it had no prediction or another target. Both
 * hold even where fetch happened to go the right way.
 */
function isMispredicted(entry: FetchEntry, { kind, taken, target }: Transfer): boolean {
  if (kind === Kind.Conditional) return entry.carriesTarget !== taken;
  return entry.flow !== Flow.Jump && entry.target !== target;
}
