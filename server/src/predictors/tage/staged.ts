import { NOW } from '../parts/in-flight';
import type { DirectionPredictor, Explanation, Probe, Table } from '../predictor';

/** What one prediction read, kept for its training as a pipeline register would keep it. */
export interface Reading {
  pc: number;
}

/** Fits a predictor that reads once and later learns from that reading to `DirectionPredictor`. */
export abstract class StagedPredictor<R extends Reading> implements DirectionPredictor {
  abstract readonly storageBits: number;
  abstract readonly tables: readonly Table[];
  abstract readonly historyBits: number;
  private readonly inFlight: R[] = [];
  /** For a question, which must disturb no branch in flight. */
  private passing: R | undefined = undefined;

  abstract shift(pc: number, taken: boolean, target: number): void;
  protected abstract newReading(): R;
  /** Fills in all but `pc`, and returns the prediction. */
  protected abstract read(reading: R): boolean;
  protected abstract learn(reading: R, taken: boolean): void;
  protected abstract describe(reading: R): Explanation;
  protected abstract examine(reading: R, probe: Probe): void;

  predict(pc: number): boolean {
    return this.read(this.asking(pc));
  }

  update(pc: number, taken: boolean, target: number): boolean {
    const predicted = this.lookup(NOW, pc);
    this.train(NOW, taken);
    this.shift(pc, taken, target);
    return predicted;
  }

  lookup(slot: number, pc: number): boolean {
    const reading = this.held(slot);
    reading.pc = pc;
    return this.read(reading);
  }

  train(slot: number, taken: boolean): void {
    this.learn(this.held(slot), taken);
  }

  explain(pc: number): Explanation {
    const reading = this.asking(pc);
    this.read(reading);
    return this.describe(reading);
  }

  probe(pc: number, _target: number, probe: Probe): void {
    const reading = this.asking(pc);
    this.read(reading);
    this.examine(reading, probe);
  }

  protected held(slot: number): R {
    return (this.inFlight[slot] ??= this.newReading());
  }

  private asking(pc: number): R {
    const reading = (this.passing ??= this.newReading());
    reading.pc = pc;
    return reading;
  }
}
