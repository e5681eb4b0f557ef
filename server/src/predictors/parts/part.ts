import { type Diagnosis, type EntryRead, SLOTS, type Table } from '../predictor';
import type { WriteLog } from '../watch';

/** What a predictor says: which answer wins, and what is trained. */
export interface Rule {
  /** Reads its parts, and changes none. Each keeps what it gave this branch until the branch has trained. */
  predict(branch: InFlight): boolean;
  /** May come after later branches have been predicted. Histories move by themselves. */
  train(branch: InFlight, taken: boolean): void;
  /** One sentence on what decided: "the chooser picks gshare". */
  reason(branch: InFlight): string;
  /** What to show as read, and to blame for a miss. Without it, all that `predict` read is taken to decide. */
  basis?(branch: InFlight): { readonly decides: readonly Source[]; readonly also?: readonly Source[] };
  /** Stands for `predict`, `train` and the move of the histories, where they come together. */
  update?(branch: InFlight, taken: boolean): boolean;
}

/** A piece of a predictor's state, kept in ordinary fields. */
export interface Part {
  /** Without the global history, which one register holds for all parts. */
  readonly storageBits?: number;
  readonly historyBits?: number;
  readonly tables?: readonly Table[];
  /** Takes each outcome as the global history does. */
  shift?(pc: number, taken: boolean, target: number): void;
  /** Takes each outcome just after training, whatever the rule trained. */
  follow?(branch: InFlight, taken: boolean): void;
}

/** Something that a prediction has just read. */
export interface Source {
  reads(branch: InFlight): EntryRead[];
  /** Asked only in a twin. */
  diagnose?(branch: InFlight, diagnosis: Diagnosis): void;
}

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
