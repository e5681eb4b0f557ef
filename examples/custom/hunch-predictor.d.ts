/**
 * A branch direction predictor for `custom(path=...)`. Export a class, a function that makes one, or the
 * object itself. Only `predict` and `update` are needed.
 */
export interface Predictor {
  /**
   * Will this conditional branch be taken? `target` is where it would go, or NaN in a trace without targets.
   * Hunch also asks for hovers and on wrong paths, so change nothing that a later answer depends on.
   */
  predict(pc: number, target: number): boolean;
  /** Learns a branch's outcome. The call just before is always `predict`, for the same branch. */
  update(pc: number, taken: boolean, target: number): void;

  /** What the hardware would need, for reports and comparisons. By default, the bits of `tables`. */
  readonly storageBits?: number;
  /** What hovers, the panel and the debugger show. By default, each field that is an array of numbers. */
  readonly tables?: readonly Table[];
  /** The length of your global history, if you keep one. */
  readonly historyBits?: number;
  /** A few words on what decides the prediction. */
  explain?(pc: number, target: number): string;
  /**
   * Set it if all that changes is in ordinary fields of this object, and none in closures, module variables
   * or #private fields. The debugger then steps back by copying the fields rather than by replaying the run.
   */
  readonly plainState?: boolean;

  /**
   * With `--update execute` or `commit`, `update` comes late. To move a history at fetch and train the entry
   * that was read, give all three of these. `lookup` predicts, and keeps what it read under `slot` (0 to 128).
   */
  lookup?(slot: number, pc: number, target: number): boolean;
  /** Trains what `lookup` read. Branches train in program order. */
  train?(slot: number, taken: boolean): void;
  /** Shifts an outcome into the global history. */
  shift?(pc: number, taken: boolean, target: number): void;
}

/** What your constructor or function is given. */
export interface Context {
  /** Low address bits that tell no two instructions apart: 2, or 1 with compressed instructions. */
  readonly shift: number;
}

export interface Table {
  /** An identifier, such as `PHT`. */
  readonly name: string;
  readonly description?: string;
  /** `counters` saturate and predict taken in their upper half. The default is `entries`: plain numbers. */
  readonly kind?: 'counters' | 'histories' | 'entries';
  readonly size: number;
  /** Bits in each entry. */
  readonly bits: number;
  value(index: number): number;
  /** The entry that this branch would read now. With it Hunch marks the entry, and names who shares it. */
  index?(pc: number): number;
}
