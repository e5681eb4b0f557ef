import { bit } from '../../base/bit';
import type { PredictorContext } from '../model';
import type { DirectionPredictor, Explanation, Probe, Table } from '../predictor';
import { Counters, type CounterShape } from './counters';
import { InFlight } from './in-flight';
import { Indexing, lowMask, type Mix } from './indexing';

export interface CounterPredictorShape extends CounterShape {
  readonly history: number;
  readonly mix: Mix;
  /** The end of the history at which outcomes enter. */
  readonly newest?: 'low' | 'high';
}

/** One PHT, indexed by address and global history: bimodal, gselect and gshare. */
export class CounterPredictor implements DirectionPredictor {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  readonly historyBits: number;
  private readonly counters: Counters;
  private readonly indexing: Indexing;
  private readonly inFlight = new InFlight();
  private readonly newestHigh: boolean;
  private readonly historyMask: number;
  private history = 0;

  constructor(shape: CounterPredictorShape, context: PredictorContext) {
    const by = shape.history === 0 ? 'address' : 'address and global history';
    this.counters = new Counters('PHT', `Saturating counters, picked by ${by}`, shape, context);
    this.indexing = new Indexing(shape.mix, shape.entries, shape.history, context.shift);
    this.storageBits = this.counters.storageBits + shape.history;
    this.tables = [this.counters];
    this.historyBits = shape.history;
    this.newestHigh = shape.newest === 'high';
    this.historyMask = lowMask(shape.history);
  }

  predict(pc: number): boolean {
    return this.counters.isHigh(this.index(pc), pc);
  }

  update(pc: number, taken: boolean): boolean {
    const predicted = this.counters.train(this.index(pc), pc, taken);
    this.shift(pc, taken);
    return predicted;
  }

  lookup(slot: number, pc: number): boolean {
    return this.counters.isHigh(this.inFlight.hold(slot, pc, this.index(pc)), pc);
  }

  train(slot: number, taken: boolean): void {
    this.counters.train(this.inFlight.index[slot], this.inFlight.pc[slot], taken);
  }

  shift(_pc: number, taken: boolean): void {
    const moved = this.newestHigh
      ? (this.history >>> 1) | (bit(taken) << (this.historyBits - 1))
      : (this.history << 1) | bit(taken);
    this.history = moved & this.historyMask;
  }

  probe(pc: number, _target: number, probe: Probe): void {
    this.counters.probe(this.index(pc), pc, probe);
  }

  explain(pc: number): Explanation {
    const index = this.index(pc);
    const counter = this.historyBits === 0 ? 'its counter' : 'its counter for this global history';
    return {
      taken: this.predict(pc),
      reason: `${counter} ${this.counters.verdict(index)}`,
      reads: [this.counters.read(index, this.indexing.arithmetic(pc, this.history))],
    };
  }

  private index(pc: number): number {
    return this.indexing.index(pc, this.history);
  }
}
