import type { Span } from '../../base/problem';
import type { FetchExplanation } from '../../pipelines/pipeline';
import type { Cause } from '../causes/cause';
import type { BranchDetail } from '../views/detail';
import type { BranchReport, Totals } from '../report/report';
import type { Outcome } from '../run/tally';

/** Where a debugged run stands, for the editor and the panel to follow. Plain data, fit for JSON. */
export interface Moment {
  /** The program's file, or the URI of an untitled document. */
  readonly path: string;
  /** Instructions retired so far. The one at `pc` is the next to retire. */
  readonly position: number;
  /** The clock cycle that has just ended; 0 before the first fetch. */
  readonly cycle: number;
  /** The furthest position that the user has been at since the last edit. */
  readonly furthest: number;
  /** Rises whenever the user changes a value, which makes it another run. */
  readonly revision: number;
  readonly pc: string;
  readonly span?: Span;
  /** So far. `stop.reason` is `limit` while the program can go on. */
  readonly totals: Totals;
  /** The branches and jumps so far, and the upcoming one, by address. Of very many, only the costliest. */
  readonly branches: readonly BranchDetail[];
  /** Present if the instruction at `pc` is a branch or jump: what is about to happen. */
  readonly upcoming?: BranchEvent;
  /** The last branch or jump that retired, with what fetch read for it at the time. */
  readonly latest?: BranchEvent;
  /** What the latest step changed in the predictors' tables; a few entries at most. */
  readonly changes: readonly Change[];
}

/** One execution of a branch or jump. */
export interface BranchEvent extends Outcome, FetchExplanation {
  readonly pc: string;
  readonly span?: Span;
  readonly kind: BranchReport['kind'];
  /** How many instructions retired before it. */
  readonly position: number;
  /** Which execution of this branch it is, from 1. */
  readonly execution: number;
  /** Where it goes if taken. */
  readonly target: string;
  readonly lostCycles: number;
  /** Nothing is predicted: fetch waits for it. */
  readonly stalls: boolean;
  /** Present unless the verdict is `correct`, as far as the run up to here can tell. */
  readonly cause?: Cause;
}

/** One table entry, before and after, in words. */
export interface Change {
  readonly table: string;
  readonly index: number;
  /** "PHT[2]", or just "GHR" for a table of one entry. */
  readonly name: string;
  readonly before: string;
  readonly after: string;
  /** Both in a few characters: "01 → 10". */
  readonly brief: string;
  /** The branch that wrote it, which under late training or in a longer step need not be the latest. */
  readonly span?: Span;
}
