import { bit } from '../../base/bit';
import { Kind, type Sites } from '../../machine/sites';
import type { Model } from '../../pipelines/model';
import { type Transfer, Verdict } from '../../pipelines/pipeline';
import type { PredictorContext } from '../../predictors/model';
import { Branch } from './branch';
import type { BranchCause, Cause } from './cause';
import { DirectionCauses } from './direction';
import type { Place } from './sentences';
import { TargetCauses } from './targets';

/**
 * Gives each mispredict and redirect one cause, by feeding the run to shadow models. Its memory grows with
 * the number of branches, but not with the length of the run.
 */
export class CauseFinder {
  private readonly bySite: (Branch | undefined)[] = [];
  private readonly branches: Branch[] = [];
  private readonly direction: DirectionCauses;
  private readonly targets: TargetCauses;

  constructor(model: Model, context: PredictorContext, sites: Sites) {
    this.direction = new DirectionCauses(model, context, this.branches);
    this.targets = new TargetCauses(model, context, sites);
  }

  /** Takes every transfer, in program order. Only the misses of `counted` ones are reported. */
  observe(transfer: Readonly<Transfer>, counted: boolean): void {
    const branch = this.bySite[transfer.site] ?? this.meet(transfer);
    const outcome = bit(transfer.taken);
    const right = bit(transfer.predictedTaken) === outcome;
    if (right && transfer.verdict !== Verdict.Correct) this.targets.miss(branch, transfer, counted);
    if (transfer.kind === Kind.Conditional) this.direction.observe(branch, transfer, outcome, right, counted);
    else this.targets.follow(branch, transfer);
    if (branch.taken === 0 && outcome === 1) this.targets.join(branch, transfer.site);
    branch.taken += outcome;
    branch.executed++;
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

  private meet({ site, pc, kind, target }: Readonly<Transfer>): Branch {
    const branch = new Branch(this.branches.length, pc, kind, target);
    // Filling the gap keeps the array dense, and so fast.
    while (this.bySite.length <= site) this.bySite.push(undefined);
    this.branches.push(branch);
    return (this.bySite[site] = branch);
  }
}
