import type { RetiredBatch } from '../../machine/batch';
import type { Machine } from '../../machine/machine';
import { Ledger } from '../../pipelines/ledger';
import type { Model } from '../../pipelines/model';
import type { Pipeline, PipelineContext, Transfer, TransferObserver } from '../../pipelines/pipeline';
import type { PredictorContext } from '../../predictors/model';
import { Probe, type ObserverMaker } from './probe';

/** Told of each transfer after it has been counted. It is no part of the saved state. */
export interface Listener {
  transfer?(transfer: Readonly<Transfer>): void;
}

/** A model that times a program. */
export class PipelineProbe extends Probe implements TransferObserver {
  readonly ledger = new Ledger();
  readonly pipeline: Pipeline;

  constructor(
    model: Model,
    { sites, code }: Machine,
    context: PredictorContext & Pick<PipelineContext, 'xlen' | 'entry'>,
    observer: ObserverMaker | undefined,
    private readonly listener: Listener,
  ) {
    super(model, sites, context, observer);
    const { ledger } = this;
    this.pipeline = model.pipeline.create(model, { ...context, sites, code, ledger, observer: this });
  }

  get storageBits(): Pipeline['storageBits'] {
    return this.pipeline.storageBits;
  }

  get takesStreaks(): boolean {
    return this.listener.transfer === undefined;
  }

  consume(batch: RetiredBatch): void {
    this.ledger.reserve(this.sites.count);
    this.tally.reserve(this.sites.count);
    this.pipeline.consume(batch);
  }

  transfer(transfer: Readonly<Transfer>): void {
    this.count(transfer, this.ledger.counts(transfer.index));
    this.listener.transfer?.(transfer);
  }
}
