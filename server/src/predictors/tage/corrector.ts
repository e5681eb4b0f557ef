import { hex } from '../../base/numbers';
import type { PredictorContext } from '../model';
import type { EntryRead, Table } from '../predictor';
import { strength } from './arithmetic';
import type { TageReading } from './reading';
import { type Signal, Signals, type SignalShape } from './signals';
import { Weights, type WeightShape } from './weights';

/** TAGE's own vote, for each step of its provider's strength. */
const TAGE_VOTE = 16;
const THRESHOLD = 80;
const EXPLAINED_VOTES = 3;

export interface CorrectorShape extends SignalShape {
  readonly weights: readonly WeightShape[];
}

/** What the corrector read for one branch. */
export class Ballot {
  /** For each table. */
  readonly indices: Int32Array;
  /** Taken from 0 up. */
  sum = 0;

  constructor({ weights }: CorrectorShape) {
    this.indices = new Int32Array(weights.length);
  }
}

/**
 * The statistical corrector: adds to TAGE's vote one from each of its tables. It catches branches that are only
 * biased, on which TAGE chases noise, and those that follow their own history.
 */
export class Corrector {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly signals: Signals;
  private readonly weights: readonly Weights[];
  private readonly pcShift: number;

  constructor(shape: CorrectorShape, context: PredictorContext) {
    const inputs = shape.weights.flatMap((table) => table.inputs);
    const width = (wanted: Signal): number =>
      Math.max(...inputs.map(([signal, bits]) => (signal === wanted ? bits : 0)));
    this.signals = new Signals(shape, width, context);
    this.weights = shape.weights.map((table, i) => new Weights(table, i, context.suffix ?? ''));
    this.pcShift = context.shift;
    this.tables = [...this.weights, ...this.signals.tables];
    this.storageBits = this.weights.reduce(
      (bits, table) => bits + table.storageBits,
      this.signals.storageBits,
    );
  }

  read(ballot: Ballot, tage: TageReading, path: number): boolean {
    const { weights, signals } = this;
    signals.gather(tage, path);
    let sum = (tage.taken ? TAGE_VOTE : -TAGE_VOTE) * (strength(tage.provider.counter) + 1);
    for (let i = 0; i < weights.length; i++) {
      sum += weights[i].vote((ballot.indices[i] = weights[i].index(tage.address, signals.values)));
    }
    return (ballot.sum = sum) >= 0;
  }

  /** As a perceptron does: only while the sum is wrong or small. */
  learn({ indices, sum }: Ballot, pc: number, taken: boolean): void {
    const { weights } = this;
    if ((taken ? sum : -sum) < THRESHOLD) {
      for (let i = 0; i < weights.length; i++) weights[i].train(indices[i], pc, taken);
    }
    this.signals.pushLocal(pc, taken);
  }

  /** The entries that did most for the answer of the latest `read`. */
  reads({ indices, sum }: Ballot, pc: number): EntryRead[] {
    const { weights } = this;
    const support = (i: number): number => weights[i].vote(indices[i]) * (sum < 0 ? -1 : 1);
    return [...weights.keys()]
      .sort((a, b) => support(b) - support(a))
      .slice(0, EXPLAINED_VOTES)
      .map((i) => weights[i].read(indices[i], `${hex(pc)} >> ${this.pcShift}`, this.signals.values));
  }
}
