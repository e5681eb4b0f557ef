import { bit } from '../../base/bit';
import type { Model } from '../../pipelines/model';
import { type Transfer, Verdict } from '../../pipelines/pipeline';
import type { Streak } from '../../pipelines/streak';
import { BulkTwin } from '../../predictors/fast/bulk';
import { fastest } from '../../predictors/fast/one-table';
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

  /** `observe` for a row of a streak. `guesses` are what `runAhead` returned. */
  observeRow(
    branch: Branch,
    streak: Readonly<Streak>,
    row: number,
    guesses: Uint8Array | undefined,
    counted: boolean,
  ): boolean {
    const { pc, executed } = branch;
    const taken = streak.taken[row] === 1;
    const right = streak.predicted[row] === streak.taken[row];
    if (!right && guesses) this.bulk?.diagnose(streak, row, this.diagnosis.reset(executed));
    else if (!right) this.twin?.diagnose(pc, streak.target[row], this.diagnosis.reset(executed));
    const twinRight =
      (guesses ? guesses[row] === 1 : this.twin?.update(pc, taken, streak.target[row])) === taken;
    if (twinRight !== right) missesOf(branch).twin.note(twinRight);
    return !right && this.noteMiss(branch, taken, twinRight, false, counted);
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
    if (twinRight !== right) missesOf(branch).twin.note(twinRight);
    if (immediateRight !== right) missesOf(branch).immediate.note(immediateRight);
    return costs && this.noteMiss(branch, taken, twinRight, immediateRight, counted);
  }

  /** `byTwin` and `atOnce` say whether each variant was right. */
  private noteMiss(
    branch: Branch,
    taken: boolean,
    byTwin: boolean,
    atOnce: boolean,
    counted: boolean,
  ): boolean {
    const { diagnosis } = this;
    const misses = missesOf(branch);
    const aliased = byTwin && !Number.isNaN(diagnosis.rival);
    if (aliased) misses.voteFor(diagnosis);
    const clues =
      diagnosis.cold && !aliased
        ? Clue.Cold
        : bit(aliased) * Clue.TwinRight +
          bit(atOnce) * Clue.ImmediateRight +
          bit(branch.executed >= 3 && endsRun(branch.history, bit(taken))) * Clue.EndsRun +
          bit(taken) * Clue.Taken;
    misses.counts[clues] += bit(counted);
    misses.latest = clues;
    branch.latestTargetCause = undefined;
    return (clues & (Clue.Cold | Clue.TwinRight | Clue.ImmediateRight)) === 0;
  }
}

function missesOf(branch: Branch): DirectionMisses {
  return (branch.directionMisses ??= new DirectionMisses());
}
