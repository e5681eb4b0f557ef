import { bit } from '../../base/bit';
import { outsideState } from '../../base/state';
import type { Model } from '../../pipelines/model';
import type { Transfer } from '../../pipelines/pipeline';
import type { Streak } from '../../pipelines/streak';
import type { PredictorContext } from '../../predictors/model';
import type { Branch } from './branch';
import type { BranchCause, Cause } from './cause';
import { Clue, type DirectionMisses } from './direction-misses';
import { Experiments } from './experiments';
import { Layout } from './layout';
import { findRegularity, type Regularity } from './regularity';
import { Sampler } from './sample';
import * as say from './sentences';

/** The causes of direction misses. It gathers clues as the run goes, and weighs them when asked. */
export class DirectionCauses {
  private readonly fixed: boolean;
  private readonly experiments: Experiments;
  private readonly sampler = new Sampler();
  /** In a trace without targets, the branch just taken for the first time. */
  private withoutTarget: Branch | undefined = undefined;
  private knownLayout: Layout | undefined = undefined;

  constructor(
    private readonly model: Model,
    context: PredictorContext,
    private readonly branches: readonly Branch[],
  ) {
    this.fixed = outsideState(model).predictor.fixed === true;
    this.experiments = new Experiments(model, context);
  }

  observe(branch: Branch, transfer: Readonly<Transfer>, counted: boolean): void {
    if (this.experiments.observe(branch, transfer, counted)) branch.untilMissSample--;
    this.note(branch, bit(transfer.taken));
  }

  /** `meet` makes the branches that `bySite` lacks. */
  observeAll(
    streak: Readonly<Streak>,
    counted: boolean,
    bySite: readonly (Branch | undefined)[],
    meet: (site: number, target: number) => Branch,
  ): void {
    const { experiments } = this;
    const { count, site, taken } = streak;
    const guesses = experiments.runAhead(streak);
    for (let row = 0; row < count; row++) {
      if (guesses !== undefined && this.withoutTarget === undefined) {
        row = this.sampler.skipUneventful(bySite, streak, guesses, row);
        if (row === count) break;
      }
      const branch = bySite[site[row]] ?? meet(site[row], streak.target[row]);
      if (experiments.observeRow(branch, streak, row, counted)) branch.untilMissSample--;
      this.note(branch, taken[row]);
    }
  }

  causes(branch: Branch, place: say.Place): BranchCause[] {
    const misses = branch.directionMisses;
    if (!misses) return [];
    const counts = new Map<Cause, number>();
    const exits = this.exits(branch, misses);
    misses.counts.forEach((count, clues) => {
      if (count === 0) return;
      const cause = this.causeOf(branch, misses, clues, exits);
      counts.set(cause, (counts.get(cause) ?? 0) + count);
    });
    const evidence = (cause: Cause): say.Evidence => {
      const { twin } = this.experiments;
      if (cause === 'static') return say.fixedRule(branch, this.model.predictor.name);
      if (cause === 'cold') return say.cold(twin);
      if (cause === 'aliasing') return say.aliasing(branch, misses, this.layout(), place);
      if (cause === 'stale') return say.stale(this.model);
      if (cause === 'loop-exit') return say.loopExit(branch, exits);
      const found = this.regularity(branch, misses, exits);
      return say.regularity(branch, found, this.branches[found.leader ?? -1]?.pc, twin, place);
    };
    return [...counts].map(([cause, count]) => ({ cause, count, ...evidence(cause) }));
  }

  latest(branch: Branch): Cause | undefined {
    const misses = branch.directionMisses;
    if (!misses || misses.latest < 0) return undefined;
    return this.causeOf(branch, misses, misses.latest, this.exits(branch, misses));
  }

  private note(branch: Branch, outcome: number): void {
    this.sampler.observe(branch, outcome);
    if (this.withoutTarget !== undefined || (branch.taken === 0 && Number.isNaN(branch.target)))
      this.guessTargets(branch, outcome === 1);
    branch.count(outcome);
  }

  private guessTargets(branch: Branch, taken: boolean): void {
    if (this.withoutTarget) {
      this.withoutTarget.target = branch.pc;
      this.knownLayout = undefined;
    }
    this.withoutTarget = taken && Number.isNaN(branch.target) ? branch : undefined;
  }

  private causeOf(branch: Branch, misses: DirectionMisses, clues: number, exits: boolean[]): Cause {
    if (this.fixed) return 'static';
    if (clues & Clue.Cold) return 'cold';
    // Where nothing foresees the misses, any other predictor is right on some of them by chance.
    const byChance = (contest: { isLuck: boolean }): boolean => {
      if (!contest.isLuck || !branch.sample?.paths) return false;
      const { local, global } = this.regularity(branch, misses, exits);
      return !local?.foreseesMisses && !global?.foreseesMisses;
    };
    if (clues & Clue.TwinRight && !byChance(misses.twin)) return 'aliasing';
    if (clues & Clue.ImmediateRight && !byChance(misses.immediate)) return 'stale';
    if (clues & Clue.EndsRun && exits[clues & Clue.Taken ? 1 : 0]) return 'loop-exit';
    return this.regularity(branch, misses, exits).cause;
  }

  private exits(branch: Branch, misses: DirectionMisses): boolean[] {
    const endedRun = (count: number, clues: number): boolean =>
      (clues & Clue.EndsRun) !== 0 && (count > 0 || clues === misses.latest);
    if (this.fixed || !misses.counts.some(endedRun)) return [false, false];
    return this.layout().exits(branch);
  }

  private regularity(branch: Branch, misses: DirectionMisses, exits: boolean[]): Regularity {
    const { sample } = branch;
    if (!sample) return { cause: 'data' };
    const version = 4 * sample.version + 2 * Number(exits[0]) + Number(exits[1]);
    if (!misses.regularity || misses.judged !== version)
      misses.regularity = findRegularity(sample, exits, branch.taken / branch.executed);
    misses.judged = version;
    return misses.regularity;
  }

  private layout(): Layout {
    if (this.knownLayout?.size !== this.branches.length)
      this.knownLayout = outsideState(new Layout(this.branches));
    return this.knownLayout;
  }
}
