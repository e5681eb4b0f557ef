import type { Kind } from '../../machine/sites';
import type { Cause } from './cause';
import type { DirectionMisses } from './direction-misses';
import { HISTORY_BITS, type Sample } from './sample';
import type { TargetMisses } from './targets';

/** What has been seen of one branch or jump. The larger parts are made when it first needs them. */
export class Branch {
  executed = 0;
  taken = 0;
  /** Its own latest outcomes, the newest in bit 0. */
  history = 0;
  /** Executions to go until the next one that is sampled. */
  untilSample = 1;
  /** And likewise misses that nothing has explained yet. */
  untilMissSample = 1;
  sample: Sample | undefined = undefined;
  directionMisses: DirectionMisses | undefined = undefined;
  targetMisses: TargetMisses | undefined = undefined;
  /** Undefined if its latest miss was one of direction. */
  latestTargetCause: Cause | undefined = undefined;
  /** The branches that compete for its set of the BTB, itself included. */
  btbSet: Branch[] | undefined = undefined;
  /** The latest target that was looked up among the library's stubs, and whether it is one. */
  checkedTarget = NaN;
  entersLibrary = false;

  constructor(
    /** Its place in the order of first execution. */
    readonly number: number,
    readonly pc: number,
    readonly kind: Kind,
    /** Its first target. In a trace without targets, the branch that came next once it was taken. */
    public target: number,
  ) {}

  /** No shadow has had a chance to learn it. */
  get ranTooSeldom(): boolean {
    return this.executed < HISTORY_BITS;
  }

  /** `outcome` is 1 for taken. */
  count(outcome: number): void {
    this.taken += outcome;
    this.executed++;
  }
}
