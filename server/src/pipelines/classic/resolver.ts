import { SiteFlag, type Sites } from '../../machine/sites';
import { Cost } from '../ledger';
import { Transfer, type TransferObserver, Verdict } from '../pipeline';
import type { BranchUnit, TransferCycles } from './branch-unit';
import type { Shape } from './shape';

/** Has each transfer judged, puts a price on the verdict and reports it. The fields describe the latest. */
export class Resolver {
  verdict = Verdict.Correct;
  /** What the cycles that it lost count as. */
  cost = Cost.Mispredict;
  mispredicts = 0;
  private readonly transfer = new Transfer();

  constructor(
    private readonly shape: Shape,
    private readonly sites: Sites,
    private readonly branches: BranchUnit,
    private readonly observer: TransferObserver,
  ) {}

  /** Returns the cycles lost. `cycles` may be left out if updates are immediate. */
  resolve(site: number, value: number, index: number, cycles: TransferCycles | undefined): number {
    const { sites, transfer, branches, shape } = this;
    const flags = sites.flags[site];
    if (flags & SiteFlag.Library) {
      if (flags & SiteFlag.Pop) branches.predictors.ras?.pop();
      this.verdict = Verdict.Correct;
      return 0;
    }
    transfer.read(sites, site, value, index);
    branches.judge(transfer, sites.length[site], flags, cycles);
    let lost = 0;
    this.verdict = transfer.verdict;
    if (transfer.verdict === Verdict.Mispredict) {
      this.mispredicts++;
      this.cost = Cost.Mispredict;
      lost = shape.mispredictPenalty;
    } else if (transfer.verdict === Verdict.Redirect) {
      this.cost = Cost.Redirect;
      lost = shape.redirectPenalty;
    } else if (branches.predictors.stalls) {
      this.cost = Cost.BranchStall;
      lost = shape.mispredictPenalty;
    }
    transfer.lostCycles = lost;
    this.observer.transfer(transfer);
    return lost;
  }
}
