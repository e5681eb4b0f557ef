import { Kind, SiteFlag, type SiteRow } from '../../machine/sites';
import type { PredictorContext } from '../../predictors/model';
import type { Model } from '../model';
import { type Transfer, Verdict } from '../pipeline';
import { Predictors } from '../prediction/predictors';

/** The cycles of a transfer's fetch, of its last in execute, and of its commit. */
export interface TransferCycles {
  readonly fetch: number;
  readonly executed: number;
  readonly retired: number;
}

/** For a transfer outside any pipeline: it commits before the next is fetched. */
const UNTIMED: TransferCycles = { fetch: 1, executed: 0, retired: 0 };

/** Steers fetch in the classic pipelines, with the direction predictor, the BTB and the RAS. */
export class BranchUnit {
  readonly predictors: Predictors;
  /** Where fetch went after the latest transfer that it got wrong, and where it went once decode had seen it. */
  afterFetch = 0;
  afterDecode = 0;
  /** Every jump goes through the counters, every transfer writes its target, and decode never steers. */
  private readonly oneLevel: boolean;
  private readonly bypass: boolean;
  /** No update waits in the pipeline, so cycles do not matter. */
  readonly immediate: boolean;
  private entry = -1;

  constructor(model: Model, context: PredictorContext) {
    this.predictors = new Predictors(model, context);
    this.oneLevel = model.oneLevel;
    this.bypass = model.oneLevel && model.pipeline.bypass === true;
    this.immediate = model.update === 'immediate' && model.history === 'speculative' && !model.oneLevel;
  }

  /**
   * Fills in a transfer's predictions and verdict from its `pc`, `kind`, `taken` and `target`, and learns from
   * it. `length` is in bytes and `flags` are `SiteFlag`s. Without `cycles`, every update is immediate.
   */
  judge(transfer: Transfer, length: number, flags: number, cycles: TransferCycles = UNTIMED): void {
    const { pc, taken, target } = transfer;
    const { ras, stalls } = this.predictors;
    if (stalls) {
      transfer.predictedTaken = taken;
      return;
    }
    const next = pc + length;
    transfer.rasTarget = ras && flags & SiteFlag.Pop ? ras.pop() : NaN;
    if (flags & SiteFlag.Push) ras?.push(next, pc);
    this.predict(transfer, next, flags, cycles.fetch);
    const actual = taken ? target : next;
    if (this.afterDecode !== actual) transfer.verdict = Verdict.Mispredict;
    else transfer.verdict = this.afterFetch === actual ? Verdict.Correct : Verdict.Redirect;
    this.learn(transfer, cycles);
  }

  /** Reads the tables for a transfer that is fetched in `cycle`. */
  predict(transfer: Transfer, next: number, flags: number, cycle: number): void {
    const { predictors } = this;
    const { btb } = predictors;
    const { pc, target, rasTarget } = transfer;
    const conditional = transfer.kind === Kind.Conditional;
    let taken: boolean;
    if (this.immediate) {
      taken = !conditional || predictors.direction.predict(pc, target);
    } else {
      predictors.landBefore(cycle);
      taken =
        !(conditional || this.oneLevel) || predictors.lookup(pc, flags & SiteFlag.Indirect ? NaN : target);
    }
    const entry = (this.entry = btb ? btb.find(pc) : -1);
    if (btb && entry >= 0) {
      btb.touch(entry);
      transfer.btbTarget = btb.target(entry, next);
      transfer.btbWriter = btb.writer(entry);
    } else {
      transfer.btbTarget = transfer.btbWriter = NaN;
    }
    const bypassed = this.bypass ? this.bypassed(pc, cycle) : undefined;
    if (bypassed) {
      taken = bypassed.taken;
      transfer.btbTarget = bypassed.target;
      transfer.btbWriter = pc;
    }
    transfer.predictedTaken = taken || !conditional;
    if (!taken || predictors.perfect) {
      this.afterFetch = this.afterDecode = taken ? target : next;
      return;
    }
    const missed = Number.isNaN(transfer.btbTarget);
    const stacked = !Number.isNaN(rasTarget);
    if (missed) this.afterFetch = next;
    else this.afterFetch = stacked && btb?.kind(entry) === Kind.Return ? rasTarget : transfer.btbTarget;
    if (this.oneLevel) this.afterDecode = this.afterFetch;
    else if (stacked) this.afterDecode = rasTarget;
    else this.afterDecode = missed && !(flags & SiteFlag.Indirect) ? target : this.afterFetch;
  }

  /** Learns from the transfer just predicted. */
  learn(transfer: Transfer, { executed, retired }: TransferCycles): void {
    const { predictors, oneLevel } = this;
    const { pc, kind, taken, target } = transfer;
    const conditional = kind === Kind.Conditional;
    if (this.immediate) {
      if (conditional) {
        predictors.direction.update(pc, taken, target);
        predictors.history?.push(taken);
      }
      if (taken) predictors.btb?.write(pc, target, kind, this.entry);
    } else {
      predictors.trainLater(transfer, conditional || oneLevel, taken || oneLevel, executed, retired);
    }
  }

  /** The outcome that a lookup takes instead of the tables, if the same address updates them in its cycle. */
  bypassed(pc: number, cycle: number): { readonly taken: boolean; readonly target: number } | undefined {
    const { pending } = this.predictors;
    return this.bypass && pending?.trainAt === cycle && pending.pc === pc ? pending : undefined;
  }

  /** Where fetch goes after an instruction on the wrong path, which leaves no mark. */
  follow(pc: number, { kind, flags, length, target }: SiteRow): number {
    const { direction, btb, ras, perfect } = this.predictors;
    const next = pc + length;
    if (kind === Kind.None) return next;
    if ((kind === Kind.Conditional || this.oneLevel) && !direction.predict(pc, target)) return next;
    const entry = btb ? btb.find(pc) : -1;
    const known = perfect ? kind : btb && entry >= 0 && btb.kind(entry);
    if (known === Kind.Return && ras && !Number.isNaN(ras.top())) return ras.top();
    if (perfect && !(flags & SiteFlag.Indirect)) return target;
    return btb && entry >= 0 ? btb.target(entry, next) : next;
  }
}
