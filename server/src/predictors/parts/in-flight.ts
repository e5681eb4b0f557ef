import { SLOTS } from '../predictor';
import type { WriteLog } from '../watch';
import type { Source } from './part';

/** Beyond a pipeline's slots: that of a branch which trains at once, and that of a hover or a wrong path. */
export const NOW = SLOTS;
export const ASKED = SLOTS + 1;
export const ALL_SLOTS = SLOTS + 2;

/** A conditional branch between its prediction and its training. */
export class InFlight {
  pc = NaN;
  /** Where it would go, or NaN if that is unknown. */
  target = NaN;
  /** Tells it from the branches that had its slot before. */
  serial = 0;
  /** Present while it is watched, for parts to add to. */
  reads: Source[] | undefined = undefined;
  writes: WriteLog | undefined = undefined;

  constructor(readonly slot: number) {}
}

/** What a branch carries from prediction to training, as a pipeline register would. Slots reuse theirs. */
export class Latch<T> {
  private readonly held: T[] = [];

  constructor(private readonly make: (branch: InFlight) => T) {}

  of(branch: InFlight): T {
    return (this.held[branch.slot] ??= this.make(branch));
  }
}
