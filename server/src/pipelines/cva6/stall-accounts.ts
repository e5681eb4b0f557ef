import { bit } from '../../base/bit';
import { Accounts } from '../accounts';
import { Cost } from '../ledger';
import type { Backend } from './backend';
import type { Frontend } from './frontend';
import { costOf, Hazard } from './issue-stage';
import { straddles } from './realigner';
import type { Snapshot } from './snapshot';

/** From PC generation to issue, and from there to the earliest commit. */
const TO_ISSUE = 4;
const TO_COMMIT = 2;

/**
 * Accounts for cycles at issue, where each either issues one instruction or has a reason not to. They are
 * entered two cycles later, when that instruction could first commit, so that the total ends at a commit.
 */
export class StallAccounts extends Accounts {
  /** The site of the latest instruction. */
  site = 0;
  private predictedTaken = false;
  private scannedAt = 0;

  /** Accounts for all up to the issue of the instruction that the back end has just run. */
  issued(site: number, frontend: Frontend, backend: Backend): void {
    if (backend.issue + TO_COMMIT > this.clock + 1) this.stalled(site, frontend, backend);
    this.retire(site, backend.issue + TO_COMMIT, backend.commit);
    this.site = site;
    this.predictedTaken = frontend.entry.carriesTarget;
    this.scannedAt = frontend.cycle;
    frontend.icache.walkCycles = 0;
  }

  /** Accounts for all up to the issue of an instruction fetched in `fetch`, and returns how many that is. */
  restarted(site: number, cost: Cost, fetch: number, straddling: boolean): number {
    const before = this.clock;
    this.spend(site, cost, fetch + bit(straddling) + TO_ISSUE - 1 + TO_COMMIT);
    this.predictedTaken = false;
    return this.clock - before;
  }

  exchange(state: Snapshot): void {
    this.clock = state.cycle(this.clock);
    this.scannedAt = state.cycle(this.scannedAt);
    this.site = state.integer(this.site);
    this.predictedTaken = state.flag(this.predictedTaken);
  }

  private stalled(site: number, frontend: Frontend, { issueStage }: Backend): void {
    const arrived = frontend.decodeAt + TO_COMMIT;
    if (arrived > this.clock) this.starved(site, frontend, arrived);
    for (let i = 0; i < issueStage.waitCount; i++) {
      const { hazard, other, until } = issueStage.waits[i];
      const onMemory = hazard === Hazard.PageWalk || hazard === Hazard.CacheMiss;
      this.spend(onMemory ? other : site, costOf(hazard), until - 1 + TO_COMMIT);
    }
  }

  /** The queue ran dry before this instruction. */
  private starved(site: number, { entry, icache }: Frontend, last: number): void {
    this.spend(site, Cost.Fill, TO_ISSUE + TO_COMMIT);
    const bubbles = straddles(entry.pc, entry.bits) ? 2 : 1;
    if (this.predictedTaken) this.spendAtMost(this.site, Cost.TakenBranch, last, bubbles);
    this.spendAtMost(site, Cost.Tlb, last, icache.walkCycles);
    // A fetch that the I$ refuses leaves a scan empty two cycles later.
    this.spend(site, icache.busyUntil + 2 > this.scannedAt ? Cost.ICache : Cost.Busy, last);
  }
}
