import { grown } from '../../base/arrays';
import { InputError } from '../../base/problem';
import type { BranchBatch } from '../../formats/traces/read';
import { Kind, type Sites } from '../../machine/sites';
import { BranchUnit } from '../../pipelines/classic/branch-unit';
import { resolveModel, type Model, type ModelOptions } from '../../pipelines/model';
import { Transfer } from '../../pipelines/pipeline';
import { Streak } from '../../pipelines/streak';
import type { PredictorContext } from '../../predictors/model';
import { updateAll } from '../../predictors/parts/update-all';
import { CauseFinder } from '../causes/finder';
import type { Totals } from '../report/report';
import { sumCounts, summarize } from '../report/reporting';
import { Tally } from './tally';
import { flagsOf } from './site-index';

/** One model attached to a trace. Courses and contests score directions alone, so targets are by request. */
export class TraceProbe {
  readonly tally = new Tally(true);
  readonly causes: CauseFinder | undefined;
  private readonly model: Model;
  private readonly withTargets: boolean;
  private readonly unit: BranchUnit;
  private readonly transfer = new Transfer();
  private readonly streak = new Streak();
  /** By site, where it went when last taken; 0 if it never was. */
  private learnt = new Float64Array(0);

  constructor(
    options: ModelOptions,
    private readonly context: PredictorContext,
    private readonly sites: Sites,
    withCauses: boolean,
  ) {
    this.withTargets = (options.btb ?? options.ras) !== undefined;
    const targets = this.withTargets ? {} : { btb: 'perfect', ras: 'none' };
    this.model = {
      ...resolveModel({ ...options, ...targets }),
      update: 'immediate',
      history: 'speculative',
      oneLevel: false,
    };
    this.unit = this.guarded(() => new BranchUnit(this.model, context));
    this.causes = withCauses ? this.guarded(() => new CauseFinder(this.model, context, sites)) : undefined;
  }

  /** Takes the batch's first branches, whose sites are `rows`. */
  consume(batch: BranchBatch, rows: Int32Array): void {
    this.tally.reserve(this.sites.count);
    this.learnt = grown(this.learnt, this.sites.count);
    this.guarded(() => this.judgeAll(batch, rows));
  }

  totals(stop: Totals['stop'], instructions: number | null): Totals {
    const counts = sumCounts(this.tally, this.sites);
    const { direction, btb, ras } = this.unit.predictors.storageBits;
    return {
      stop,
      model: { ...summarize(this.model), pipeline: null },
      instructions,
      cycles: null,
      cpi: null,
      mpki: instructions && (1000 * counts.mispredicts) / instructions,
      storageBits: direction,
      btbBits: btb,
      rasBits: ras,
      ...counts,
      lostCycles: null,
      breakdown: null,
    };
  }

  private judgeAll(batch: BranchBatch, rows: Int32Array): void {
    const { streak, learnt, withTargets } = this;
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
    const { streak } = this;
    if (streak.isEmpty) return;
    const { direction, stalls } = this.unit.predictors;
    if (stalls) streak.predicted.set(streak.taken);
    else updateAll(direction, streak, streak.predicted);
    this.tally.addAll(streak, true);
    this.causes?.observeAll(streak, true);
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
    this.tally.add(transfer, true);
    this.causes?.observe(transfer, true);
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

  private guarded<T>(work: () => T): T {
    const { modules } = this.context;
    return this.model.predictor.custom && modules ? modules.guard(work) : work();
  }
}

function areAllConditional(kinds: Uint8Array, count: number): boolean {
  for (let i = 0; i < count; i++) if (kinds[i] !== Kind.Conditional) return false;
  return true;
}
