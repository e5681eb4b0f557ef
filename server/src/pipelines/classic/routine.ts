import { Kind, SiteFlag, type Sites } from '../../machine/sites';
import { updateAll } from '../../predictors/fast/bulk';
import type { TransferObserver } from '../pipeline';
import type { Predictors } from '../prediction/predictors';
import { Streak } from '../streak';

/** When a transfer is routine. */
const enum When {
  Never,
  /** A branch that misses in the BTB. */
  NotTaken,
  /** A branch whose target fetch knows. */
  EitherWay,
  /** Any other transfer that has an entry of its own. */
  OnTarget,
}

/** What `Routine` knows of the transfer at one site. */
export class TransferSite {
  site = 0;
  pc = 0;
  next = 0;
  target = 0;
  kind: Kind = Kind.None;
  flags = 0;
  when = When.Never;
  /** Its entry in the BTB, or -1. */
  entry = -1;
  /** `when` and `entry` hold while the BTB has had this many replacements. */
  checkedAt = -1;

  read(sites: Sites, site: number): void {
    this.site = site;
    this.pc = sites.pc[site];
    this.next = this.pc + sites.length[site];
    this.target = sites.target[site];
    this.kind = sites.kind[site];
    this.flags = sites.flags[site];
    this.checkedAt = -1;
  }
}

/**
 * Gathers into a streak the transfers for which the BTB and the RAS hold no surprise, and does to those two what
 * `BranchUnit.judge` would. Updates must be immediate.
 */
export class Routine {
  readonly streak = new Streak();

  constructor(
    private readonly predictors: Predictors,
    private readonly observer: TransferObserver,
  ) {}

  /** Returns false, and changes nothing, for a transfer that is not routine. `value` is its own from the batch. */
  take(transfer: TransferSite, value: number): boolean {
    if (transfer.checkedAt !== this.replacements) this.check(transfer);
    return transfer.when === When.OnTarget
      ? this.takeJump(transfer, value)
      : this.takeBranch(transfer, value);
  }

  /** The commonest case of `take`, for a hot loop: it calls nothing, and turns down all that needs a check. */
  takeBranch(transfer: TransferSite, outcome: number): boolean {
    const { when, entry } = transfer;
    // The outcome is tested last: the host would mispredict what our user's core does.
    const isRoutine = when === When.EitherWay || (when === When.NotTaken && outcome === 0);
    if (!isRoutine || transfer.checkedAt !== this.replacements) return false;
    if (entry >= 0) this.predictors.btb?.touch(entry);
    this.streak.addBranch(transfer.site, transfer.pc, transfer.target, outcome);
    return true;
  }

  /** Predicts the streak's branches, and learns from them. */
  predict(): void {
    const { streak } = this;
    updateAll(this.predictors.direction, streak);
    this.predictors.history?.pushAll(streak.taken, streak.count);
  }

  private get replacements(): number {
    const { btb } = this.predictors;
    return btb === undefined ? 0 : btb.replacements;
  }

  private takeJump(transfer: TransferSite, value: number): boolean {
    const { btb, ras } = this.predictors;
    const { pc, next, flags, entry } = transfer;
    const target = flags & SiteFlag.Indirect ? value : transfer.target;
    if (btb !== undefined) {
      const stacked = ras !== undefined && flags & SiteFlag.Pop ? ras.top() : NaN;
      if (Number.isNaN(stacked)) {
        if (btb.target(entry, next) !== target) return false;
      } else if (stacked !== target || btb.kind(entry) !== Kind.Return) return false;
      btb.rewrite(entry, target, transfer.kind);
    }
    if (flags & SiteFlag.Pop) ras?.pop();
    if (flags & SiteFlag.Push) ras?.push(next, pc);
    this.streak.addJump(transfer.site, target);
    return true;
  }

  private check(transfer: TransferSite): void {
    transfer.checkedAt = this.replacements;
    transfer.entry = this.predictors.btb?.find(transfer.pc) ?? -1;
    transfer.when = this.whenRoutine(transfer);
  }

  private whenRoutine({ pc, next, target, kind, flags, entry }: TransferSite): When {
    const { btb, perfect, stalls } = this.predictors;
    if (stalls || flags & SiteFlag.Library || !this.observer.takesStreaks) return When.Never;
    const owns = entry >= 0 && btb?.writer(entry) === pc;
    if (kind !== Kind.Conditional) return perfect || owns ? When.OnTarget : When.Never;
    if (target === next) return When.Never;
    if (perfect || (owns && btb.target(entry, next) === target)) return When.EitherWay;
    return entry < 0 ? When.NotTaken : When.Never;
  }
}
