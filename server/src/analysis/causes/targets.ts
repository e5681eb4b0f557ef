import { outsideState } from '../../base/state';
import { Kind, SiteFlag, type Sites } from '../../machine/sites';
import type { Model } from '../../pipelines/model';
import type { Transfer } from '../../pipelines/pipeline';
import type { PredictorContext } from '../../predictors/model';
import type { Branch } from './branch';
import { CallStack } from './call-stack';
import type { BranchCause, Cause } from './cause';
import * as say from './sentences';

/** One branch's misses that were not of direction. */
export class TargetMisses {
  readonly counts: Partial<Record<Cause, number>> = {};
  alias = NaN;
  /** Returns that went wrong although they paired with a call and the RAS was deep enough. */
  disturbed = 0;
}

/** The causes of misses in the BTB and the RAS. */
export class TargetCauses {
  private readonly context: PredictorContext;
  private readonly sets = new Map<number, Branch[]>();
  private readonly stack: CallStack | undefined;

  constructor(
    private readonly model: Model,
    context: PredictorContext,
    private readonly sites: Sites,
  ) {
    const undisturbed = outsideState(model).ras.create(context);
    this.context = outsideState({ shift: context.shift });
    this.stack = undisturbed && new CallStack(undisturbed, sites);
  }

  /** Takes every transfer but conditional branches, after `miss`. */
  follow(branch: Branch, site: number, target: number): void {
    this.stack?.follow(branch, site, target);
  }

  /** Takes each branch once, after `miss`, when it is first taken. */
  join(branch: Branch, site: number): void {
    const { btb, pipeline } = this.model;
    const indirect = (this.sites.flags[site] & SiteFlag.Indirect) !== 0 && branch.kind !== Kind.Return;
    if (!btb.sets || (pipeline.predecodes && !indirect)) return;
    const index = btb.sets.of(branch.pc, this.context);
    branch.btbSet = this.sets.get(index) ?? [];
    branch.btbSet.push(branch);
    this.sets.set(index, branch.btbSet);
  }

  miss(branch: Branch, transfer: Readonly<Transfer>, counted: boolean): void {
    const misses = (branch.targetMisses ??= new TargetMisses());
    // A return whose address the RAS held can only have been let down by the BTB.
    const cause =
      this.stack && this.sites.flags[transfer.site] & SiteFlag.Pop && transfer.rasTarget !== transfer.target
        ? rasCause(this.stack, misses, transfer.target)
        : this.btbCause(branch, misses, transfer);
    if (counted) misses.counts[cause] = (misses.counts[cause] ?? 0) + 1;
    branch.latestTargetCause = cause;
  }

  causes(branch: Branch, place: say.Place): BranchCause[] {
    const misses = branch.targetMisses;
    if (!misses) return [];
    const { model, stack } = this;
    const evidence = (cause: Cause, count: number): say.Evidence => {
      if (stack && cause === 'ras-overflow') return say.rasOverflow(stack.deepest, stack.undisturbed.depth);
      if (cause === 'ras-mismatch') return say.rasMismatch(2 * misses.disturbed > count);
      if (cause === 'btb-alias') return say.btbAlias(misses.alias, place);
      if (cause === 'target-changed') return say.targetChanged(branch, count);
      if (cause === 'btb-cold') return say.btbCold(branch, model, count);
      return say.btbEvicted(branch, model.btb.sets?.ways ?? 0, place);
    };
    const counts = Object.entries(misses.counts) as [Cause, number][];
    return counts.map(([cause, count]) => ({ cause, count, ...evidence(cause, count) }));
  }

  private btbCause({ btbSet, taken }: Branch, misses: TargetMisses, transfer: Readonly<Transfer>): Cause {
    const { pc, target, btbTarget, btbWriter } = transfer;
    if (taken === 0 && transfer.taken) return 'btb-cold';
    if (btbWriter === pc) return btbTarget === target ? 'btb-cold' : 'target-changed';
    if (!Number.isNaN(btbWriter)) {
      misses.alias = btbWriter;
      return 'btb-alias';
    }
    // In a set with room for all, the write was still on its way.
    return btbSet && btbSet.length > (this.model.btb.sets?.ways ?? 0) ? 'btb-evicted' : 'btb-cold';
  }
}

function rasCause(stack: CallStack, misses: TargetMisses, target: number): Cause {
  const pairs = stack.pairs(target);
  if (stack.undisturbed.top() === target) misses.disturbed++;
  else if (pairs) return 'ras-overflow';
  return 'ras-mismatch';
}
