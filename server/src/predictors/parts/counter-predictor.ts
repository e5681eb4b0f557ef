import { bit } from '../../base/bit';
import type { PredictorContext } from '../model';
import type { Branches, DirectionPredictor, Explanation, Probe, Table } from '../predictor';
import { Counters, type CounterShape, stepped } from './counters';
import { InFlight } from './in-flight';
import { Indexing, indexOf, lowMask, type Mix } from './indexing';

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

  /** The hottest loop of an analysis. V8 would check and load each field anew for every row, hence the locals. */
  updateAll(branches: Branches, predicted: Uint8Array): void {
    const { count, pc, taken, index: indexes } = branches;
    const { shift, scale, left, right, mask } = this.indexing;
    const { values, bits } = this.counters;
    const { newestHigh, historyBits, historyMask } = this;
    let { history } = this;
    for (let i = 0; i < count; i++) {
      const index = (indexes[i] = indexOf(pc[i], history, shift, scale, left, right, mask));
      const outcome = taken[i];
      const before = values[index];
      values[index] = stepped(before, outcome, bits);
      predicted[i] = before >> (bits - 1);
      history = shiftedIn(history, outcome, newestHigh, historyBits) & historyMask;
    }
    this.history = history;
    this.counters.noteWriters(branches);
  }

  followAll(branches: Branches, real: Uint8Array, predicted: Uint8Array): void {
    const { count, pc, taken } = branches;
    this.counters.trainCopies(branches, real, predicted);
    for (let i = Math.max(0, count - this.historyBits); i < count; i++) this.shift(pc[i], taken[i] === 1);
  }

  lookup(slot: number, pc: number): boolean {
    return this.counters.isHigh(this.inFlight.hold(slot, pc, this.index(pc)), pc);
  }

  train(slot: number, taken: boolean): void {
    this.counters.train(this.inFlight.index[slot], this.inFlight.pc[slot], taken);
  }

  shift(_pc: number, taken: boolean): void {
    this.history = shiftedIn(this.history, bit(taken), this.newestHigh, this.historyBits) & this.historyMask;
  }

  probe(pc: number, _target: number, probe: Probe): void {
    this.counters.probe(this.index(pc), pc, probe);
  }

  probeRow({ index }: Branches, row: number, probe: Probe): void {
    this.counters.probeRow(row, index[row], probe);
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

function shiftedIn(history: number, outcome: number, newestHigh: boolean, bits: number): number {
  // Compared, since V8 tests a bare flag against every falsy value.
  return newestHigh === true ? (history >>> 1) | (outcome << (bits - 1)) : (history << 1) | outcome;
}
