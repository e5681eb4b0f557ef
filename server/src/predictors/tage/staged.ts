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
  /** The reading of the latest `predict`, which is too costly for `update` to repeat. */
  private latest: R | undefined = undefined;
  private latestHolds = false;
  private latestSays = false;

  protected abstract newReading(): R;
  /** Fills in all but `pc`, and returns the prediction. */
  protected abstract read(reading: R): boolean;
  protected abstract learn(reading: R, taken: boolean): void;
  protected abstract moveHistory(pc: number, taken: boolean, target: number): void;
  protected abstract describe(reading: R): Explanation;
  protected abstract examine(reading: R, probe: Probe): void;

  predict(pc: number): boolean {
    const reading = (this.latest ??= this.newReading());
    reading.pc = pc;
    this.latestHolds = true;
    return (this.latestSays = this.read(reading));
  }

  update(pc: number, taken: boolean, target: number): boolean {
    this.learn(this.current(pc), taken);
    this.shift(pc, taken, target);
    return this.latestSays;
  }

  lookup(slot: number, pc: number): boolean {
    const reading = this.held(slot);
    reading.pc = pc;
    return this.read(reading);
  }

  train(slot: number, taken: boolean): void {
    this.latestHolds = false;
    this.learn(this.held(slot), taken);
  }

  shift(pc: number, taken: boolean, target: number): void {
    this.latestHolds = false;
    this.moveHistory(pc, taken, target);
  }

  explain(pc: number): Explanation {
    const reading = this.newReading();
    reading.pc = pc;
    this.read(reading);
    return this.describe(reading);
  }

  probe(pc: number, _target: number, probe: Probe): void {
    this.examine(this.current(pc), probe);
  }

  protected held(slot: number): R {
    return (this.inFlight[slot] ??= this.newReading());
  }

  private current(pc: number): R {
    if (!this.latestHolds || this.latest?.pc !== pc) this.predict(pc);
    return this.latest!;
  }
}
