import { grown } from '../../base/arrays';
import { InputError } from '../../base/problem';
import type { BranchBatch } from '../../formats/traces/read';
import { Kind, type Sites } from '../../machine/sites';
import { BranchUnit } from '../../pipelines/classic/branch-unit';
import type { Model } from '../../pipelines/model';
import { Transfer } from '../../pipelines/pipeline';
import { Streak } from '../../pipelines/streak';
import type { PredictorContext } from '../../predictors/model';
import { updateAll } from '../../predictors/fast/bulk';
import { Probe, type ObserverMaker } from './probe';
import { flagsOf } from './site-index';

/** A model that judges a trace's branches. */
export class TraceProbe extends Probe {
  readonly ledger = undefined;
  private readonly unit: BranchUnit;
  private readonly transfer = new Transfer();
  private readonly pending = new Streak();
  /** By site, where it went when last taken; 0 if it never was. */
  private learnt = new Float64Array(0);

  constructor(
    model: Model,
    sites: Sites,
    context: PredictorContext,
    observer: ObserverMaker | undefined,
    private readonly withTargets: boolean,
  ) {
    super(model, sites, context, observer);
    this.unit = new BranchUnit(model, context);
  }

  get storageBits(): Probe['storageBits'] {
    return this.unit.predictors.storageBits;
  }

  /** Takes the batch's first branches, whose sites are `rows`. */
  consume(batch: BranchBatch, rows: Int32Array): void {
    this.tally.reserve(this.sites.count);
    this.learnt = grown(this.learnt, this.sites.count);
    const { pending: streak, learnt, withTargets } = this;
    const { pc, target: targets, kind, taken } = batch;
    // These formats give a target only when the branch is taken, which would tell the predictor the answer.
    const telltale = batch.format === 'champsim' || batch.format === 'cbp2025';
    const needsTargets = this.model.predictor.needsTargets === true && !telltale;
    if (!withTargets && !telltale && !needsTargets && areAllConditional(kind, rows.length)) {
      // As in the courses' traces: the columns can be copied whole.
      for (let i = 0; i < rows.length; this.endStreak()) i += streak.copyBranches(rows, batch, i);
      return;
    }
    for (let i = 0; i < rows.length; i++) {
      const site = rows[i];
      const target = telltale && !(withTargets && taken[i]) ? learnt[site] || NaN : targets[i];
      if (telltale && taken[i]) learnt[site] = targets[i];
      if (withTargets || (kind[i] !== Kind.Conditional && taken[i] === 0))
        this.judgeOne(batch, i, site, target);
      else if (kind[i] !== Kind.Conditional) streak.addJump(site, target);
      else if (needsTargets && Number.isNaN(target)) this.lackTargets(this.model.predictor.name);
      else streak.addBranch(site, pc[i], target, taken[i]);
      if (streak.isFull) this.endStreak();
    }
    this.endStreak();
  }

  private endStreak(): void {
    const streak = this.pending;
    if (streak.isEmpty) return;
    const { direction, stalls } = this.unit.predictors;
    if (stalls) streak.predicted.set(streak.taken);
    else updateAll(direction, streak);
    this.streak(streak, true);
    streak.clear();
  }

  /** For what no streak can hold: a transfer whose target is judged, or a jump that is recorded as not taken. */
  private judgeOne(batch: BranchBatch, row: number, site: number, target: number): void {
    const { transfer } = this;
    this.endStreak();
    transfer.site = site;
    transfer.pc = batch.pc[row];
    transfer.kind = batch.kind[row];
    transfer.predictedTaken = transfer.taken = batch.taken[row] !== 0;
    transfer.target = target;
    if (this.withTargets) this.judgeTarget(batch.length[row], flagsOf(batch, row));
    this.count(transfer, true);
  }

  private lackTargets(asker: string): never {
    throw new InputError(`${asker} needs branch targets, which this trace does not have`);
  }

  private judgeTarget(length: number, flags: number): void {
    const { transfer, unit } = this;
    if (transfer.taken && Number.isNaN(transfer.target)) this.lackTargets('a BTB or RAS');
    if (length === 0 && transfer.kind === Kind.Call && unit.predictors.ras) {
      throw new InputError('a RAS needs the lengths of calls, which this trace does not have; use ras=none');
    }
    // Where the length is unknown, any fall-through address that is not the target will do.
    unit.judge(transfer, length || 1, flags);
  }
}

function areAllConditional(kinds: Uint8Array, count: number): boolean {
  for (let i = 0; i < count; i++) if (kinds[i] !== Kind.Conditional) return false;
  return true;
}
