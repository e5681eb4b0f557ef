/** Small enough to stay in the host's cache while several models read it. */
export const BATCH_CAPACITY = 4096;

/** A stretch of retired instructions, in program order. The machine fills it; timing models read it. */
export class RetiredBatch {
  count = 0;
  /** How many instructions retired before this batch. */
  first = 0;
  readonly site = new Int32Array(BATCH_CAPACITY);
  /**
   * What the site alone cannot tell; not written for other instructions:
   * - conditional branch: 1 if taken, else 0
   * - `jalr`, `mret`, `sret`: the next pc
   * - load, store, atomic: the virtual address
   * - divide, remainder: dividend bits + 128 if the dividend is negative + 256 × divisor bits. An operand's
   *   bits are the bit length of its value, or of its complement where the operation reads it as negative.
   */
  readonly value = new Float64Array(BATCH_CAPACITY);
  /** Set if a trap follows the last instruction. The one at `pc` did not retire; fetch goes to `handler`. */
  trap: TakenTrap | undefined;
}

export interface TakenTrap {
  readonly pc: number;
  readonly handler: number;
  /** The code in `mcause`, without the bit for an interrupt. */
  readonly cause: number;
  readonly interrupt: boolean;
}

/** The counters that a program can read, up to date with every batch consumed so far. */
export interface Counters {
  readonly cycles: number;
  readonly mispredicts: number;
}
