import { bit } from '../../base/bit';
import type { Transfer } from '../../pipelines/pipeline';
import { type DirectionPredictor, SLOTS } from '../../predictors/predictor';

/** Drives a twin so that it learns exactly as late as the real predictor did. */
export class LateTwin {
  private readonly pcs = new Float64Array(SLOTS);
  private readonly targets = new Float64Array(SLOTS);
  private readonly outcomes = new Uint8Array(SLOTS);
  private next = 0;
  private untrained = 0;
  private unshifted = 0;

  constructor(private readonly twin: DirectionPredictor) {}

  predict({ pc, target, taken, untrained, unshifted }: Readonly<Transfer>): boolean {
    const { twin, outcomes, next } = this;
    while (this.untrained > Math.min(untrained, SLOTS - 1)) {
      const slot = (next - this.untrained--) & (SLOTS - 1);
      twin.train(slot, outcomes[slot] === 1);
    }
    while (this.unshifted > Math.min(unshifted, SLOTS - 1)) {
      const slot = (next - this.unshifted--) & (SLOTS - 1);
      twin.shift(this.pcs[slot], outcomes[slot] === 1, this.targets[slot]);
    }
    this.pcs[next] = pc;
    this.targets[next] = target;
    outcomes[next] = bit(taken);
    this.untrained++;
    this.unshifted++;
    this.next = (next + 1) & (SLOTS - 1);
    return twin.lookup(next, pc, target);
  }
}
