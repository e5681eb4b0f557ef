import { outsideState } from '../../base/state';
import type { RetiredBatch } from '../../machine/batch';
import { Unit } from '../../machine/sites';
import type { PredictorContext } from '../../predictors/model';
import type { Model } from '../model';
import type { FetchExplanation, Pipeline, PipelineContext } from '../pipeline';
import { Core, type CoreSizes } from './core';
import { Flow, scan } from './instruction-scan';
import { Memo } from './memo/memo';
import { stagesOf } from '../stages';

/** CVA6 as a pipeline: the core, and for speed a memo of the timings that it has already worked out. */
export class Cva6 extends Core implements Pipeline {
  readonly stages = stagesOf('PC', 'IF', 'ID', 'IS', 'EX', 'CO');
  readonly storageBits = this.predictors.storageBits;
  readonly tables = this.predictors.tables;
  /** A cache's contents are no part of a snapshot, so there is none with caches. */
  private readonly memo: Memo | undefined;

  constructor(
    sizes: CoreSizes,
    model: Model,
    private readonly context: PipelineContext & PredictorContext,
  ) {
    super(sizes, model, context);
    this.memo = this.memory.perfect ? outsideState(new Memo(this, context)) : undefined;
  }

  get mispredicts(): number {
    return this.branchUnit.mispredicts;
  }

  consume(batch: RetiredBatch): void {
    const { frontend, recorder } = this;
    const { site, value, count } = batch;
    const { unit } = this.context.sites;
    frontend.words.forget();
    const memo = !recorder && this.memo?.startBatch(batch, this.accounts.retired) ? this.memo : undefined;
    for (let at = 0; at < count;) {
      this.step(site[at], value[at]);
      if (unit[site[at++]] === Unit.Branch && memo) at = memo.run(batch, at);
    }
    memo?.endBatch();
    if (batch.trap) this.trap(batch.trap);
    // The tables are brought to what the next instruction's scan will read. After a flush at commit, though, that
    // fetch may need a translation that the machine has yet to switch to.
    this.predictors.landBefore(frontend.cycle > this.backend.commit ? frontend.cycle : frontend.settle());
  }

  explain(site: number): FetchExplanation {
    const { sites, xlen } = this.context;
    const scanned = { bits: sites.bits[site], flow: Flow.None, call: false, offset: 0 };
    scan(scanned, xlen);
    return this.predictors.explain(sites, site, scanned.flow === Flow.JumpRegister);
  }
}
