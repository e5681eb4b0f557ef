import type { RetiredBatch } from '../../machine/batch';
import type { Machine } from '../../machine/machine';
import type { Sites } from '../../machine/sites';
import { Ledger } from '../../pipelines/ledger';
import { createPipeline, type Model } from '../../pipelines/model';
import type { Pipeline, Transfer, TransferObserver } from '../../pipelines/pipeline';
import type { Streak } from '../../pipelines/streak';
import { usualShift } from '../../predictors/model';
import { CauseFinder } from '../causes/finder';
import type { Job } from './job';
import { Tally } from './tally';

/** Told of each transfer after it has been counted. It is no part of the saved state. */
export interface Listener {
  transfer?(transfer: Readonly<Transfer>): void;
}

/** One model attached to an execution, with all that it has counted. */
export class Probe implements TransferObserver {
  readonly ledger = new Ledger();
  readonly tally: Tally;
  readonly pipeline: Pipeline;
  readonly causes: CauseFinder | undefined;
  private readonly sites: Sites;

  constructor(
    readonly model: Model,
    { program, modules }: Job,
    { sites, code }: Machine,
    { causes, unwatched }: { causes: boolean; unwatched: boolean },
    private readonly listener: Listener,
  ) {
    const { xlen, entry, compressed } = program;
    const context = { shift: usualShift(compressed), xlen, modules, unwatched };
    this.sites = sites;
    this.tally = new Tally(unwatched);
    this.pipeline = createPipeline(model, {
      ...context,
      sites,
      code,
      entry,
      ledger: this.ledger,
      observer: this,
    });
    this.causes = causes ? new CauseFinder(model, context, sites) : undefined;
  }

  consume(batch: RetiredBatch): void {
    this.ledger.reserve(this.sites.count);
    this.tally.reserve(this.sites.count);
    this.pipeline.consume(batch);
  }

  transfer(transfer: Readonly<Transfer>): void {
    const counted = this.ledger.counts(transfer.index);
    this.tally.add(transfer, counted);
    this.causes?.observe(transfer, counted);
    this.listener.transfer?.(transfer);
  }

  get takesStreaks(): boolean {
    return this.listener.transfer === undefined;
  }

  streak(streak: Readonly<Streak>, counted: boolean): void {
    this.tally.addAll(streak, counted);
    this.causes?.observeAll(streak, counted);
  }
}
