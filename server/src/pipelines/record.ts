import type { Cost } from './ledger';

/** Receives a pipeline's work, cycle by cycle. Cycles count from 1, the first fetch. */
export interface Recorder {
  /** Each instruction, wrong path included, in fetch order, once its whole flight is known. */
  flight(flight: Flight): void;
}

/** One instruction's way through the pipeline. */
export interface Flight {
  readonly pc: number;
  /** The encoding: 16 bits if compressed. */
  readonly bits: number;
  /** How many instructions retired before it; absent if it was squashed. */
  readonly index?: number;
  /** The cycle in which it entered each of `Pipeline.stages`, as far as it got. */
  readonly entered: readonly number[];
  /** Its last cycle: the one in which it retired or was squashed. */
  readonly last: number;
  readonly mispredicted: boolean;
  readonly redirected: boolean;
  /** When it was held up, and why: "waits for t0 from the load at 0x10004". */
  readonly stalls: readonly (Interval & { readonly cost: Cost; readonly reason: string })[];
  /** What it occupied besides a stage: the re-aligner, a queue, the scoreboard. */
  readonly holds: readonly (Interval & {
    readonly unit: string;
    readonly slot: number;
    readonly note: string;
  })[];
}

/** Cycles, both ends included. */
export interface Interval {
  readonly first: number;
  readonly last: number;
}
