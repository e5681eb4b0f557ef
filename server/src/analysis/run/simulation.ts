import { outsideState, saveState, type SavedState } from '../../base/state';
import { RetiredBatch } from '../../machine/batch';
import type { Machine } from '../../machine/machine';
import type { Model } from '../../pipelines/model';
import { startMachine, type Job, type OutputSink } from './job';
import { Output } from './output';
import { Probe, type Listener } from './probe';

export interface SimulationOptions {
  /** All are fed the same execution; the program's counters read the first. Default: the job's model. */
  readonly models?: readonly Model[];
  /** Whether to run the shadow models that find causes. Default true. */
  readonly causes?: boolean;
  /** Only counts are wanted: nobody will ask who wrote a table's entries, or for a branch's latest outcomes. */
  readonly unwatched?: boolean;
  /** Also gets the program's output, again on each replay. */
  readonly write?: OutputSink;
}

/** A job under way: one machine feeding one or more models. Every number that Hunch shows comes from here. */
export class Simulation {
  readonly machine: Machine;
  readonly probes: readonly Probe[];
  readonly output = { stdout: new Output(), stderr: new Output() };
  /** What the latest `step` retired. */
  readonly batch = outsideState(new RetiredBatch());
  /** Hears of the first model's transfers. */
  readonly listener = outsideState<Listener>({});
  private readonly hasCustomCode: boolean;

  constructor(
    readonly job: Job,
    { models = [job.model], causes = true, unwatched = false, write }: SimulationOptions = {},
  ) {
    this.hasCustomCode = models.some((model) => model.predictor.custom);
    this.machine = startMachine(job, (stream, bytes, offset) => {
      this.output[stream].append(bytes);
      write?.(stream, bytes, offset);
    });
    outsideState(this.machine.sites);
    outsideState(this.machine.code);
    this.probes = this.guarded(() =>
      models.map(
        (model, i) =>
          new Probe(outsideState(model), job, this.machine, { causes, unwatched }, i ? {} : this.listener),
      ),
    );
    this.machine.counters = this.probe.pipeline;
    if (job.region.from !== undefined) for (const { ledger } of this.probes) ledger.from = Infinity;
  }

  /** The first model's. */
  get probe(): Probe {
    return this.probes[0];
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

  /** Runs work that may call a user's predictor, so that a throw or a hang in it becomes an InputError. */
  guarded<T>(work: () => T): T {
    return this.hasCustomCode && this.job.modules ? this.job.modules.guard(work) : work();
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
    const at = site.subarray(0, count).indexOf(this.machine.sites.find(pc), Math.max(0, earliest - first));
    return at < 0 ? Infinity : first + at;
  }
}
