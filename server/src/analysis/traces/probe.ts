import { grown } from '../../base/arrays';
import { InputError } from '../../base/problem';
import type { BranchBatch } from '../../formats/traces/read';
import { Kind, type Sites } from '../../machine/sites';
import { BranchUnit } from '../../pipelines/classic/branch-unit';
import { resolveModel, type Model, type ModelOptions } from '../../pipelines/model';
import { Transfer, Verdict } from '../../pipelines/pipeline';
import type { PredictorContext } from '../../predictors/model';
import { CauseFinder } from '../causes/finder';
import type { Totals } from '../report';
import { sumCounts, summarize } from '../reporting';
import { Tally } from '../tally';
import { FLAGS_OF_KIND } from './site-index';

/** One model attached to a trace. Courses and contests score directions alone, so targets are by request. */
export class TraceProbe {
  readonly tally = new Tally();
  readonly causes: CauseFinder | undefined;
  private readonly model: Model;
  private readonly withTargets: boolean;
  private readonly unit: BranchUnit;
  private readonly transfer = new Transfer();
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
    const { transfer, tally, causes, learnt, withTargets } = this;
    // These formats give a target only when the branch is taken, which would tell the predictor the answer.
    const telltale = batch.format === 'champsim' || batch.format === 'cbp2025';
    for (let i = 0; i < rows.length; i++) {
      const site = (transfer.site = rows[i]);
      const target = batch.target[i];
      transfer.pc = batch.pc[i];
      transfer.kind = batch.kind[i];
      transfer.taken = batch.taken[i] !== 0;
      transfer.target = telltale && !(withTargets && transfer.taken) ? learnt[site] || NaN : target;
      if (withTargets) this.judgeTarget(batch.length[i]);
      else this.judgeDirection(telltale);
      if (telltale && transfer.taken) learnt[site] = target;
      tally.add(transfer, true);
      causes?.observe(transfer, true);
      transfer.index++;
    }
  }

  private judgeDirection(targetsComeLate: boolean): void {
    const { transfer } = this;
    const { pc, taken, target } = transfer;
    const { direction, stalls } = this.unit.predictors;
    transfer.predictedTaken = taken;
    if (transfer.kind === Kind.Conditional && !stalls) {
      if (this.model.predictor.needsTargets && Number.isNaN(target) && !targetsComeLate) {
        throw new InputError(
          `${this.model.predictor.name} needs branch targets, which this trace does not have`,
        );
      }
      transfer.predictedTaken = direction.update(pc, taken, target);
    }
    transfer.verdict = transfer.predictedTaken === taken ? Verdict.Correct : Verdict.Mispredict;
  }

  private judgeTarget(length: number): void {
    const { transfer, unit } = this;
    if (transfer.taken && Number.isNaN(transfer.target)) {
      throw new InputError('a BTB or RAS needs branch targets, which this trace does not have');
    }
    if (length === 0 && transfer.kind === Kind.Call && unit.predictors.ras) {
      throw new InputError('a RAS needs the lengths of calls, which this trace does not have; use ras=none');
    }
    // Where the length is unknown, any fall-through address that is not the target will do.
    unit.judge(transfer, length || 1, FLAGS_OF_KIND[transfer.kind]);
  }

  private guarded<T>(work: () => T): T {
    const { modules } = this.context;
    return this.model.predictor.custom && modules ? modules.guard(work) : work();
  }
}
