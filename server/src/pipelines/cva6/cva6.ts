import { outsideState } from '../../base/state';
import type { RetiredBatch } from '../../machine/batch';
import { Unit } from '../../machine/sites';
import type { PredictorContext } from '../../predictors/model';
import type { Table } from '../../predictors/predictor';
import { MemorySystem } from '../memory/memory-system';
import type { Model } from '../model';
import type { FetchExplanation, Pipeline, PipelineContext } from '../pipeline';
import { Predictors } from '../prediction/predictors';
import type { Recorder } from '../record';
import { Core, type CoreSizes } from './core';
import { Flow, scan } from './instruction-scan';
import { Memo } from './memo/memo';
import { stagesOf } from '../stages';

/** CVA6 as a pipeline: the core, and for speed a memo of the timings that it has already worked out. */
export class Cva6 implements Pipeline {
  readonly stages = stagesOf('PC', 'IF', 'ID', 'IS', 'EX', 'CO');
  readonly storageBits: Pipeline['storageBits'];
  readonly tables: readonly Table[];
  recorder: Recorder | undefined = undefined;
  private readonly predictors: Predictors;
  private readonly core: Core;
  /** A cache's contents are no part of a snapshot, so there is none with caches. */
  private readonly memo: Memo | undefined;

  constructor(
    sizes: CoreSizes,
    model: Model,
    private readonly context: PipelineContext & PredictorContext,
  ) {
    const memory = new MemorySystem(model.pipeline.memory, context.code);
    this.predictors = new Predictors(model, context);
    this.core = new Core(sizes, this.predictors, memory, context);
    this.memo = memory.perfect ? outsideState(new Memo(this.core, context)) : undefined;
    this.storageBits = this.predictors.storageBits;
    this.tables = this.predictors.tables;
  }

  get cycles(): number {
    return this.core.cycles;
  }

  get mispredicts(): number {
    return this.core.branchUnit.mispredicts;
  }

  consume(batch: RetiredBatch): void {
    const { core, recorder } = this;
    const { site, value, count } = batch;
    const { unit } = this.context.sites;
    core.startBatch(recorder);
    const memo = !recorder && this.memo?.startBatch(batch, core.accounts.retired) ? this.memo : undefined;
    for (let at = 0; at < count;) {
      core.step(site[at], value[at]);
      if (unit[site[at++]] === Unit.Branch && memo) at = memo.run(batch, at);
    }
    memo?.endBatch();
    if (batch.trap) core.trap(batch.trap);
    core.endBatch();
  }

  drain(): void {
    this.core.drain();
  }

  explain(site: number): FetchExplanation {
    const { sites, xlen } = this.context;
    const scanned = { bits: sites.bits[site], flow: Flow.None, call: false, offset: 0 };
    scan(scanned, xlen);
    return this.predictors.explain(sites, site, scanned.flow === Flow.JumpRegister);
  }
}
