import { bit } from '../../base/bit';
import { stepped } from '../parts/counters';
import { ALL_SLOTS, type InFlight, type Source } from '../parts/part';
import type { Parts } from '../parts/parts';
import type { Ram } from '../parts/ram';
import type { EntryRead } from '../predictor';
import { strength } from './arithmetic';
import type { TageReading } from './reading';
import { Signals } from './signals';
import { voteOf, WEIGHT_BITS, type WeightShape, weightTable } from './weights';

/** TAGE's own vote, for each step of its provider's strength. */
const TAGE_VOTE = 16;
const THRESHOLD = 80;
const EXPLAINED_VOTES = 3;

export interface CorrectorShape {
  readonly localHistories: number;
  /** Like local ones, but so few that each follows many branches. */
  readonly sharedHistories?: number;
  readonly weights: readonly WeightShape[];
}

/**
 * The statistical corrector: adds to TAGE's vote one from each of its tables. It catches branches that are only
 * biased, on which TAGE chases noise, and those that follow their own history.
 */
export class Corrector implements Source {
  private readonly signals: Signals;
  private readonly weights: readonly Ram[];
  private readonly sums = new Int32Array(ALL_SLOTS);

  constructor(shape: CorrectorShape, parts: Parts) {
    this.signals = parts.add(new Signals(shape, parts));
    this.weights = shape.weights.map((table, i) => weightTable(table, i, this.signals, parts));
  }

  read(tage: TageReading, path: number): void {
    this.signals.gather(tage, path);
    let sum = (tage.taken ? TAGE_VOTE : -TAGE_VOTE) * (strength(tage.provider.counter) + 1);
    for (const table of this.weights) sum += voteOf(table.read(tage.branch));
    this.sums[tage.branch.slot] = sum;
  }

  /** Taken from 0 up. */
  sum(branch: InFlight): number {
    return this.sums[branch.slot];
  }

  /** As a perceptron does: only while the sum is wrong or small. */
  train(branch: InFlight, taken: boolean): void {
    if ((taken ? 1 : -1) * this.sum(branch) >= THRESHOLD) return;
    for (const table of this.weights)
      table.write(branch, stepped(table.current(branch), bit(taken), WEIGHT_BITS));
  }

  /** The entries that did most for its answer. */
  reads(branch: InFlight): EntryRead[] {
    const support = (table: Ram): number => voteOf(table.held(branch)) * (this.sum(branch) < 0 ? -1 : 1);
    const ranked = [...this.weights].sort((a, b) => support(b) - support(a));
    return ranked.slice(0, EXPLAINED_VOTES).flatMap((table) => table.reads(branch));
  }
}
