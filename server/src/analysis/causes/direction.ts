import { outsideState } from '../../base/state';
import { type Transfer, Verdict } from '../../pipelines/pipeline';
import type { PredictorContext } from '../../predictors/model';
import { type DirectionPredictor, Probe } from '../../predictors/predictor';
import type { Branch } from './branch';
import type { BranchCause, Cause } from './cause';
import { Clue, DirectionMisses } from './direction-misses';
import type { CauseModel } from './finder';
import { LateTwin } from './late-twin';
import { Layout } from './layout';
import { endsRun, findRegularity, type Regularity } from './regularity';
import { Sampler } from './sample';
import * as say from './sentences';

/** The causes of direction misses. It gathers clues as the run goes, and weighs them when asked. */
export class DirectionCauses {
  private readonly fixed: boolean;
  private readonly twin: DirectionPredictor | undefined;
  /** These two exist only where the real predictor learns late. */
  private readonly lateTwin: LateTwin | undefined;
  private readonly immediate: DirectionPredictor | undefined;
  private readonly sampler = new Sampler();
  private readonly probe = new Probe();
  /** In a trace without targets, the branch just taken for the first time. */
  private withoutTarget: Branch | undefined = undefined;
  private knownLayout: Layout | undefined = undefined;

  constructor(
    private readonly model: CauseModel,
    context: PredictorContext,
    private readonly branches: readonly Branch[],
  ) {
    const { predictor, update, history } = outsideState(model);
    const late = !predictor.fixed && (update !== 'immediate' || history !== 'speculative');
    this.fixed = predictor.fixed === true;
    this.twin = predictor.twinned ? predictor.create({ ...context, twin: true }) : undefined;
    this.lateTwin = late && this.twin ? new LateTwin(this.twin) : undefined;
    this.immediate = late ? predictor.create(context) : undefined;
  }

  observe(branch: Branch, transfer: Readonly<Transfer>, counted: boolean): void {
    const { pc, taken, target, predictedTaken } = transfer;
    const { twin, lateTwin, immediate } = this;
    const twinSays = lateTwin ? lateTwin.predict(transfer) : twin ? twin.predict(pc, target) : predictedTaken;
    const immediateSays = immediate ? immediate.predict(pc, target) : predictedTaken;
    let unexplained = false;
    if (predictedTaken !== taken || twinSays !== taken || immediateSays !== taken) {
      unexplained = this.gather(branch, transfer, twinSays === taken, immediateSays === taken, counted);
    }
    if (this.fixed) return;
    if (twin && !lateTwin) twin.update(pc, taken, target);
    immediate?.update(pc, taken, target);
    this.sampler.observe(branch, taken, unexplained);
    if (this.withoutTarget || Number.isNaN(branch.target)) this.guessTargets(branch, taken);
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
    return [...counts].map(([cause, count]) => ({
      cause,
      count,
      ...this.evidence(cause, branch, misses, exits, place),
    }));
  }

  latest(branch: Branch): Cause | undefined {
    const misses = branch.directionMisses;
    if (!misses || misses.latest < 0) return undefined;
    return this.causeOf(branch, misses, misses.latest, this.exits(branch, misses));
  }

  /** Notes an execution on which something was wrong. Returns whether it is a miss that no shadow explains. */
  private gather(
    branch: Branch,
    transfer: Readonly<Transfer>,
    twinRight: boolean,
    immediateRight: boolean,
    counted: boolean,
  ): boolean {
    const misses = (branch.directionMisses ??= new DirectionMisses());
    const { taken } = transfer;
    const right = transfer.predictedTaken === taken;
    if (twinRight !== right) misses.twin.note(twinRight);
    if (immediateRight !== right) misses.immediate.note(immediateRight);
    if (right || transfer.verdict === Verdict.Correct) return false;

    const { probe } = this;
    probe.executions = branch.executed;
    probe.cold = !this.twin && probe.isEarly;
    probe.rival = NaN;
    this.twin?.probe?.(transfer.pc, transfer.target, probe);
    const aliased = twinRight && !Number.isNaN(probe.rival);
    if (aliased) misses.voteFor(probe);
    const clues =
      probe.cold && !aliased
        ? Clue.Cold
        : Number(aliased) * Clue.TwinRight +
          Number(immediateRight) * Clue.ImmediateRight +
          Number(branch.executed >= 3 && endsRun(branch.history, taken)) * Clue.EndsRun +
          Number(taken) * Clue.Taken;
    if (counted) misses.counts[clues]++;
    misses.latest = clues;
    branch.latestTargetCause = undefined;
    return (clues & (Clue.Cold | Clue.TwinRight | Clue.ImmediateRight)) === 0;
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
    // On a branch that nothing predicts, any other predictor is right on some of the misses by chance.
    const byChance = (contest: { isLuck: boolean }): boolean =>
      contest.isLuck &&
      branch.sample?.paths !== undefined &&
      this.regularity(branch, misses, exits).cause === 'data';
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

  private regularity({ sample }: Branch, misses: DirectionMisses, exits: boolean[]): Regularity {
    if (!sample) return { cause: 'data' };
    const version = 4 * sample.version + 2 * Number(exits[0]) + Number(exits[1]);
    if (!misses.regularity || misses.judged !== version) misses.regularity = findRegularity(sample, exits);
    misses.judged = version;
    return misses.regularity;
  }

  private evidence(
    cause: Cause,
    branch: Branch,
    misses: DirectionMisses,
    exits: boolean[],
    place: say.Place,
  ): say.Evidence {
    if (cause === 'static') return say.fixedRule(branch, this.model.predictor.name);
    if (cause === 'cold') return say.cold();
    if (cause === 'aliasing') return say.aliasing(branch, misses, this.layout().at(misses.rival), place);
    if (cause === 'stale') return say.stale(this.model);
    if (cause === 'loop-exit') return say.loopExit(branch, exits);
    const found = this.regularity(branch, misses, exits);
    if (found.cause === 'pattern') return say.pattern(found.bits, found.period);
    if (found.cause === 'data') return say.data(branch);
    return say.correlated(found.bits, this.branches[found.leader ?? -1]?.pc, place);
  }

  private layout(): Layout {
    if (this.knownLayout?.size !== this.branches.length)
      this.knownLayout = outsideState(new Layout(this.branches));
    return this.knownLayout;
  }
}
