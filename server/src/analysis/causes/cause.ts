/** Every cause with its meaning, in the order in which they are tried. */
export const CAUSES = {
  static: 'The predictor is a fixed rule, and the branch went against it',
  cold: 'The entry had been updated too few times to have left its initial side',
  aliasing: 'Another branch shares the entry; with a private one the prediction was right',
  stale: 'An earlier outcome had not reached the tables yet; with immediate updates the prediction was right',
  'loop-exit': 'The branch left a loop after three or more trips',
  pattern: "The branch's own history predicts it",
  correlated: 'The outcomes of other branches predict it',
  data: 'No history of up to 16 bits predicts it',
  'btb-cold': 'Its target had never been written to the BTB',
  'btb-evicted': 'Its target had been pushed out of the BTB',
  'btb-alias': "The BTB gave another branch's target",
  'target-changed': 'The jump went somewhere new',
  'ras-overflow': 'The return address had been lost to the depth of the RAS',
  'ras-mismatch': 'Calls and returns do not pair',
} as const;

export type Cause = keyof typeof CAUSES;

/** Some of one branch's mispredicts and redirects, and why they happened. */
export interface BranchCause {
  readonly cause: Cause;
  readonly count: number;
  /** Plain words with the evidence. The branch is their subject: "repeats every 3; two bits of…". */
  readonly sentence: string;
  /** The branch that it shares an entry with, is pushed out by, or follows. */
  readonly otherPc?: number;
  /** The bits of history that would predict it. */
  readonly historyBits?: number;
  /** The executions after which it repeats itself exactly. */
  readonly period?: number;
  /** How deep calls were nested, where the RAS overflowed. */
  readonly callDepth?: number;
}
