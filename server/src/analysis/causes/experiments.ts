import { bit } from '../../base/bit';
import type { Model } from '../../pipelines/model';
import { type Transfer, Verdict } from '../../pipelines/pipeline';
import type { Streak } from '../../pipelines/streak';
import { BulkTwin } from '../../predictors/fast/bulk';
import { fastest } from '../../predictors/fast/fastest';
import type { PredictorContext } from '../../predictors/model';
import { Diagnosis, type DirectionPredictor, type Twin } from '../../predictors/predictor';
import type { Branch } from './branch';
import { Clue, DirectionMisses } from './direction-misses';
import { LateTwin } from './late-twin';
import { endsRun } from './shadows';

/**
 * Runs two variants of the predictor beside the real one, and notes how they did on each of its misses: a
 * twin with private entries, and one that learns at once.
 */
export class Experiments {
  /** Absent for a fixed rule. */
  readonly twin: Twin | undefined;
  /** Absent where the real predictor learns at once. */
  private readonly late: { readonly twin: LateTwin; readonly immediate: DirectionPredictor } | undefined;
  private readonly bulk: BulkTwin | undefined;
  private readonly diagnosis = new Diagnosis();

  constructor({ predictor, update, history }: Model, context: PredictorContext) {
    if (predictor.fixed) return;
    this.twin = fastest(predictor.create({ ...context, twin: true }));
    this.bulk = BulkTwin.of(this.twin);
    if (update === 'immediate' && history === 'speculative') return;
    const immediate = fastest(predictor.create({ ...context, unwatched: true }));
    this.late = { twin: new LateTwin(this.twin), immediate };
  }

  /** Puts a whole streak through the twin, if it can be examined afterwards, and returns its predictions. */
  runAhead(streak: Readonly<Streak>): Uint8Array | undefined {
    // With no twin, nothing differs from the real predictor.
    return this.twin ? this.bulk?.updateAll(streak) : streak.predicted;
  }

  /** `observe` for a row of the streak that `runAhead` has had. */
  observeRow(branch: Branch, streak: Readonly<Streak>, row: number, counted: boolean): boolean {
    const { twin, bulk, diagnosis } = this;
    const taken = streak.taken[row] === 1;
    const right = streak.predicted[row] === streak.taken[row];
    if (!right && bulk) bulk.diagnose(streak, row, diagnosis.reset(branch.executed));
    else if (!right) twin?.diagnose(branch.pc, streak.target[row], diagnosis.reset(branch.executed));
    const guess = bulk ? bulk.guesses[row] === 1 : twin?.update(branch.pc, taken, streak.target[row]);
    const clues = compare(branch, right, twin ? guess === taken : right, right);
    return !right && this.noteMiss(branch, taken, clues, counted);
  }

  /** Takes every conditional branch. Returns whether it is a miss that neither variant explains. */
  observe(branch: Branch, transfer: Readonly<Transfer>, counted: boolean): boolean {
    const { twin, late } = this;
    const { pc, taken, target } = transfer;
    const right = transfer.predictedTaken === taken;
    const costs = !right && transfer.verdict !== Verdict.Correct;
    // The twin is examined before it learns from this branch, which a late one does only afterwards.
    const lateGuess = late?.twin.predict(transfer);
    if (costs) twin?.diagnose(pc, target, this.diagnosis.reset(branch.executed));
    const twinRight = twin ? (lateGuess ?? twin.update(pc, taken, target)) === taken : right;
    const immediateRight = late ? late.immediate.update(pc, taken, target) === taken : right;
    const clues = compare(branch, right, twinRight, immediateRight);
    return costs && this.noteMiss(branch, taken, clues, counted);
  }

  private noteMiss(branch: Branch, taken: boolean, clues: number, counted: boolean): boolean {
    const { diagnosis } = this;
    const misses = missesOf(branch);
    if (Number.isNaN(diagnosis.rival)) clues &= ~Clue.TwinRight;
    if (branch.executed >= 3 && endsRun(branch.history, bit(taken))) clues |= Clue.EndsRun;
    if (taken) clues |= Clue.Taken;
    if (clues & Clue.TwinRight) misses.voteFor(diagnosis);
    else if (diagnosis.cold) clues = Clue.Cold;
    misses.counts[clues] += bit(counted);
    misses.latest = clues;
    branch.latestTargetCause = undefined;
    return (clues & (Clue.Cold | Clue.TwinRight | Clue.ImmediateRight)) === 0;
  }
}

/** Scores each variant where it differed from the real predictor. Returns which were right, as clues. */
function compare(branch: Branch, right: boolean, twinRight: boolean, immediateRight: boolean): number {
  if (twinRight !== right) missesOf(branch).twin.note(twinRight);
  if (immediateRight !== right) missesOf(branch).immediate.note(immediateRight);
  return bit(twinRight) * Clue.TwinRight + bit(immediateRight) * Clue.ImmediateRight;
}

function missesOf(branch: Branch): DirectionMisses {
  return (branch.directionMisses ??= new DirectionMisses());
}
