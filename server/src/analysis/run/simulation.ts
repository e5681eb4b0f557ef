import { outsideState, saveState, type SavedState } from '../../base/state';
import { RetiredBatch } from '../../machine/batch';
import { describeInstruction } from '../../machine/describe';
import type { Machine } from '../../machine/machine';
import type { SiteRow, Sites } from '../../machine/sites';
import { bitsAt } from '../../pipelines/flights';
import type { Model } from '../../pipelines/model';
import type { FetchExplanation } from '../../pipelines/pipeline';
import { usualShift } from '../../predictors/model';
import type { Table } from '../../predictors/predictor';
import { startMachine, type Job, type OutputSink } from './job';
import { Output } from './output';
import { PipelineProbe, type Listener } from './pipeline-probe';
import type { ObserverMaker } from './probe';
import { Run } from './run';

export interface SimulationOptions {
  /** All are fed the same execution; the program's counters read the first. Default: the job's model. */
  readonly models?: readonly Model[];
  /** What else hears each model's transfers, as the finder of causes does. */
  readonly observer?: ObserverMaker;
  /** Only counts are wanted: nobody will ask who wrote a table's entries, or for a branch's latest outcomes. */
  readonly unwatched?: boolean;
  /** Also gets the program's output, again on each replay. */
  readonly write?: OutputSink;
}

/** A job under way: one machine feeding one or more models. Every number that Hunch shows comes from here. */
export class Simulation extends Run<PipelineProbe> {
  readonly machine: Machine;
  readonly probes: readonly PipelineProbe[];
  readonly sites: Sites;
  readonly output = { stdout: new Output(), stderr: new Output() };
  /** What the latest `step` retired. */
  readonly batch = outsideState(new RetiredBatch());
  /** Hears of the first model's transfers. */
  readonly listener = outsideState<Listener>({});

  constructor(
    readonly job: Job,
    { models = [job.model], observer, unwatched = false, write }: SimulationOptions = {},
  ) {
    super(models, job.modules);
    const { xlen, entry, compressed } = job.program;
    const context = { shift: usualShift(compressed), xlen, entry, modules: job.modules, unwatched };
    this.machine = startMachine(job, (stream, bytes, offset) => {
      this.output[stream].append(bytes);
      write?.(stream, bytes, offset);
    });
    this.sites = outsideState(this.machine.sites);
    this.probes = this.guarded(() =>
      models.map(
        (model, i) =>
          new PipelineProbe(outsideState(model), this.machine, context, observer, i ? {} : this.listener),
      ),
    );
    this.machine.counters = this.probe.pipeline;
    if (job.region.from !== undefined) for (const { ledger } of this.probes) ledger.from = Infinity;
  }

  get instructions(): number {
    const { from, to } = this.probe.ledger;
    return Math.max(0, Math.min(to, this.position) - Math.max(from, 0));
  }

  /** Instructions retired so far. */
  get position(): number {
    return this.machine.hart.instret;
  }

  /** Runs one batch of at most `limit` instructions. It may retire none, as when it meets a trap. */
  step(limit: number): void {
    this.guarded(() => this.runBatch(limit));
  }

  /** Runs until `count` more instructions have retired, or the machine stops. */
  advance(count: number): void {
    const end = this.position + count;
    do this.step(end - this.position);
    while (this.position < end && !this.machine.stop);
  }

  /** Lets what is in flight retire. To go on afterwards, restore a state saved before. */
  finish(): void {
    this.guarded(() => this.probes.forEach((probe) => probe.pipeline.drain()));
  }

  save(): SavedState {
    return this.guarded(() => saveState(this.machine, this.probes, this.output));
  }

  /** Decodes what is in memory, whether or not it has run. */
  instructionAt(pc: number): SiteRow {
    return describeInstruction(bitsAt(this.machine.code, pc), pc, this.job.program.xlen);
  }

  /** What the first model's fetch would read for the transfer at each site, were it the next instruction. */
  explain(sites: readonly number[]): FetchExplanation[] {
    return this.guarded(() => sites.map((site) => this.probe.pipeline.explain(site)));
  }

  /** Lends the first model's tables. They may run a user's code, so their entries are read and written only inside `work`. */
  withTables<T>(work: (tables: readonly Table[]) => T): T {
    return this.guarded(() => work(this.probe.pipeline.tables));
  }

  private runBatch(limit: number): void {
    this.machine.run(limit, this.batch);
    this.findRegion();
    for (const probe of this.probes) probe.consume(this.batch);
  }

  private findRegion(): void {
    const { region } = this.job;
    let { from, to } = this.probe.ledger;
    if (region.from !== undefined && from === Infinity) from = this.firstRetirement(region.from, 0);
    if (region.to !== undefined && to === Infinity) to = this.firstRetirement(region.to, from + 1);
    for (const { ledger } of this.probes) {
      ledger.from = from;
      ledger.to = to;
    }
  }

  /** The number of the first instruction at `pc` in the batch, from number `earliest` on; else Infinity. */
  private firstRetirement(pc: number, earliest: number): number {
    const { site, count, first } = this.batch;
    const at = site.subarray(0, count).indexOf(this.sites.find(pc), Math.max(0, earliest - first));
    return at < 0 ? Infinity : first + at;
  }
}
