import type { Sites } from '../../machine/sites';
import type { Ledger } from '../../pipelines/ledger';
import type { Model } from '../../pipelines/model';
import type { Pipeline, Transfer } from '../../pipelines/pipeline';
import type { Streak } from '../../pipelines/streak';
import type { PredictorContext } from '../../predictors/model';
import { Tally } from './tally';

/** Hears all that a probe counts, and steps back with it. */
export interface Observer {
  observe(transfer: Readonly<Transfer>, counted: boolean): void;
  observeAll(streak: Readonly<Streak>, counted: boolean): void;
}

export type ObserverMaker = (model: Model, context: PredictorContext, sites: Sites) => Observer;

/** One model attached to a program or a trace, with all that it has counted. */
export abstract class Probe {
  readonly tally: Tally;
  readonly observer: Observer | undefined;
  /** A trace has no timing, and so none. */
  abstract readonly ledger: Ledger | undefined;
  abstract readonly storageBits: Pipeline['storageBits'];

  constructor(
    readonly model: Model,
    protected readonly sites: Sites,
    context: PredictorContext,
    observer: ObserverMaker | undefined,
  ) {
    this.tally = new Tally(context.unwatched === true);
    this.observer = observer?.(model, context, sites);
  }

  streak(streak: Readonly<Streak>, counted: boolean): void {
    this.tally.addAll(streak, counted);
    this.observer?.observeAll(streak, counted);
  }

  protected count(transfer: Readonly<Transfer>, counted: boolean): void {
    this.tally.add(transfer, counted);
    this.observer?.observe(transfer, counted);
  }
}
