import type { DirectionPredictor, Explanation, Probe, Table } from '../predictor';
import { LATEST } from './arithmetic';

/** A predictor whose lookup is so costly that `update` reuses the one that `predict` made. */
export abstract class StagedPredictor implements DirectionPredictor {
  abstract readonly storageBits: number;
  abstract readonly tables: readonly Table[];
  abstract readonly historyBits: number;
  private predictedPc = NaN;

  abstract lookup(slot: number, pc: number): boolean;
  abstract train(slot: number, taken: boolean): void;
  abstract shift(pc: number, taken: boolean, target: number): void;
  abstract explain(pc: number): Explanation;

  predict(pc: number): boolean {
    this.predictedPc = pc;
    return this.lookup(LATEST, pc);
  }

  update(pc: number, taken: boolean, target: number): void {
    if (pc !== this.predictedPc) this.lookup(LATEST, pc);
    this.predictedPc = NaN;
    this.train(LATEST, taken);
    this.shift(pc, taken, target);
  }

  probe(_pc: number, _target: number, probe: Probe): void {
    probe.cold ||= probe.isEarly;
  }
}
