import { SLOTS } from '../predictor';

/** The slot that `update` uses, beyond those of a pipeline. */
export const NOW = SLOTS;

/** The address and the index of each branch between its lookup and its training. */
export class InFlight {
  readonly pc = new Float64Array(SLOTS + 1);
  readonly index = new Int32Array(SLOTS + 1);

  /** Returns `index`. */
  hold(slot: number, pc: number, index: number): number {
    this.pc[slot] = pc;
    return (this.index[slot] = index);
  }
}
