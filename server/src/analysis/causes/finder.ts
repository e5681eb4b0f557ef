import { bit } from '../../base/bit';
import { Kind, type Sites } from '../../machine/sites';
import type { Model } from '../../pipelines/model';
import { type Transfer, Verdict } from '../../pipelines/pipeline';
import type { Streak } from '../../pipelines/streak';
import type { PredictorContext } from '../../predictors/model';
import type { ObserverMaker, Probe } from '../run/probe';
import { Branch } from './branch';
import type { BranchCause, Cause } from './cause';
import { DirectionCauses } from './direction';
import type { Place } from './sentences';
import { TargetCauses } from './targets';

/** The observer to give a run whose causes are wanted. */
export const findCauses: ObserverMaker = (model, context, sites) => new CauseFinder(model, context, sites);

export function finderOf({ observer }: Probe): CauseFinder | undefined {
  return observer instanceof CauseFinder ? observer : undefined;
}

/**
 * Gives each mispredict and redirect one cause, by feeding the run to shadow models. Its memory grows with
 * the number of branches, but not with the length of the run.
 */
class CauseFinder {
  private readonly bySite: (Branch | undefined)[] = [];
  private readonly branches: Branch[] = [];
  private readonly direction: DirectionCauses;
  private readonly targets: TargetCauses;

  constructor(
    model: Model,
    context: PredictorContext,
    private readonly sites: Sites,
  ) {
    this.direction = new DirectionCauses(model, context, this.branches);
    this.targets = new TargetCauses(model, context, sites);
  }

  /** Takes every transfer, in program order. Only the misses of `counted` ones are reported. */
  observe(transfer: Readonly<Transfer>, counted: boolean): void {
    const { site, taken, target } = transfer;
    const branch = this.bySite[site] ?? this.meet(site, target);
    const right = bit(transfer.predictedTaken) === bit(taken);
    if (right && transfer.verdict !== Verdict.Correct) this.targets.miss(branch, transfer, counted);
    if (branch.taken === 0 && taken) this.targets.join(branch, site);
    if (transfer.kind === Kind.Conditional) this.direction.observe(branch, transfer, counted);
    else this.jump(branch, site, target, bit(taken));
  }

  /** Likewise for a streak, where updates are immediate. It has no target misses, and nothing new for the BTB. */
  observeAll(streak: Readonly<Streak>, counted: boolean): void {
    const { bySite } = this;
    const { jumps, jumpSite, jumpTarget } = streak;
    this.direction.observeAll(streak, counted, bySite, this.meet);
    for (let i = 0; i < jumps; i++) {
      this.jump(bySite[jumpSite[i]] ?? this.meet(jumpSite[i], jumpTarget[i]), jumpSite[i], jumpTarget[i], 1);
    }
  }

  /** Biggest first. The counts sum to the site's mispredicts plus redirects. */
  causes(site: number, place: Place): BranchCause[] {
    const branch = this.bySite[site];
    if (!branch) return [];
    const causes = [...this.direction.causes(branch, place), ...this.targets.causes(branch, place)];
    return causes.sort((a, b) => b.count - a.count);
  }

  /** The cause of the site's most recent miss, on the evidence so far. */
  latest(site: number): Cause | undefined {
    const branch = this.bySite[site];
    return branch && (branch.latestTargetCause ?? this.direction.latest(branch));
  }

  ranTooSeldom(site: number): boolean {
    return this.bySite[site]?.ranTooSeldom ?? false;
  }

  private jump(branch: Branch, site: number, target: number, outcome: number): void {
    this.targets.follow(branch, site, target);
    branch.count(outcome);
  }

  private readonly meet = (site: number, target: number): Branch => {
    const branch = new Branch(this.branches.length, this.sites.pc[site], this.sites.kind[site], target);
    // Filling the gap keeps the array dense, and so fast.
    while (this.bySite.length <= site) this.bySite.push(undefined);
    this.branches.push(branch);
    return (this.bySite[site] = branch);
  };
}
