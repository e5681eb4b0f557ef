import { hasErrors, type Problem } from '../../base/problem';
import { readTrace, type BranchBatch } from '../../formats/traces/read';
import { Sites } from '../../machine/sites';
import { resolveModel, type Model, type ModelOptions } from '../../pipelines/model';
import { usualShift, type ModuleLoader } from '../../predictors/model';
import type { Options } from '../options/keys';
import { OptionLayer } from '../options/layer';
import { COMMAND_BUDGET } from './job';
import { gatherOptions, type JobRequest } from './prepare';
import type { ObserverMaker } from './probe';
import { Run } from './run';
import { SiteIndex } from './site-index';
import { TraceProbe } from './trace-probe';

export interface TraceSource {
  readonly path: string;
  /** Each may be overwritten by the next. */
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** A branch trace, feeding one model for each set of options. */
export class TraceRun extends Run<TraceProbe> {
  readonly sites = new Sites();
  /** None until the first batch has told whether the code is compressed. */
  probes: readonly TraceProbe[] = [];
  instructions: number | null = null;
  /** The budget, if the trace went on beyond it. */
  cutAt: number | undefined;

  /** Reads the trace for each variant of the request's model, unless the options have errors. */
  static async over(
    { path, chunks }: TraceSource,
    request: JobRequest,
    variants: readonly ModelOptions[],
    observer?: ObserverMaker,
  ): Promise<TraceRun> {
    const layer = new OptionLayer();
    gatherOptions(request, [], layer);
    const { options } = layer;
    const problems = [...layer.problems, ...needsProgram(options, path)];
    const usable = hasErrors(problems) ? [] : variants.map((variant) => ({ ...options, ...variant }));
    const run = new TraceRun(path, problems, usable, request.modules, observer);
    if (usable.length > 0) await run.read(chunks, options.maxInstructions ?? COMMAND_BUDGET);
    return run;
  }

  private constructor(
    readonly path: string,
    /** Of the options. */
    readonly problems: readonly Problem[],
    private readonly variants: readonly ModelOptions[],
    private readonly modules: ModuleLoader | undefined,
    private readonly observer?: ObserverMaker,
  ) {
    super(variants.map(untimedModel), modules);
  }

  private async read(chunks: TraceSource['chunks'], budget: number): Promise<void> {
    const index = new SiteIndex(this.sites, this.path);
    let length = 0;
    for await (const batch of readTrace(chunks, this.path)) {
      const room = Math.max(budget - length, 0);
      // Without instruction counts, each branch is one instruction of the budget.
      const count =
        batch.instructions === undefined || room === 0 ? Math.min(batch.count, room) : batch.count;
      if (this.probes.length === 0) this.attach(batch);
      const rows = index.of(batch, count);
      for (const probe of this.probes) this.guarded(() => probe.consume(batch, rows));
      if (count < batch.count || (room === 0 && batch.instructions)) {
        this.cutAt = budget;
        return;
      }
      length += batch.instructions ?? count;
      if (batch.instructions !== undefined) this.instructions = length;
    }
  }

  private attach({ compressed }: BranchBatch): void {
    const { sites, modules, observer } = this;
    const context = { shift: usualShift(compressed), modules, unwatched: true };
    this.probes = this.variants.map((options) =>
      this.guarded(
        () => new TraceProbe(untimedModel(options), sites, context, observer, hasTargets(options)),
      ),
    );
  }
}

/** What is wrong with options that only a program could obey. */
function needsProgram({ from, to, update, history }: Options, file: string): Problem[] {
  if ((from ?? to) !== undefined) {
    return [{ severity: 'error', message: 'a trace has no labels, so from and to cannot apply', file }];
  }
  const late = (update ?? 'immediate') !== 'immediate' || history === 'retired';
  return late
    ? [{ severity: 'warning', message: 'a trace has no timing, so every update is immediate', file }]
    : [];
}

/** Courses and contests score directions alone, so targets are by request. */
function hasTargets({ btb, ras }: ModelOptions): boolean {
  return (btb ?? ras) !== undefined;
}

function untimedModel(options: ModelOptions): Model {
  const model = resolveModel(hasTargets(options) ? options : { ...options, btb: 'perfect', ras: 'none' });
  return { ...model, update: 'immediate', history: 'speculative', oneLevel: false };
}
