import type { TakenTrap } from '../../machine/batch';
import { Cause } from '../../machine/signals';
import { type Sites, Unit } from '../../machine/sites';
import type { MemoryPort } from '../memory/port';
import { accessesMemory } from '../units';
import { CommitStage } from './commit-stage';
import { ExStage } from './ex-stage';
import { IssueStage } from './issue-stage';
import { Scoreboard } from './scoreboard';
import type { Snapshot } from './snapshot';
import { StoreBuffer } from './store-buffer';

export interface BackendSizes {
  readonly scoreboard: number;
  readonly stores: number;
  readonly commits: number;
}

/**
 * Issue, execute and commit. An instruction's cycles here depend only on older instructions, so all of them
 * are worked out at once. The fields describe the latest.
 */
export class Backend {
  issue = 0;
  writeBack = 0;
  commit = 0;
  readonly issueStage: IssueStage;
  readonly exStage: ExStage;
  readonly scoreboard: Scoreboard;
  private readonly commitStage: CommitStage;

  constructor(
    { scoreboard, stores, commits }: BackendSizes,
    private readonly sites: Sites,
    port: MemoryPort,
  ) {
    const storeBuffer = new StoreBuffer(stores);
    this.scoreboard = new Scoreboard(scoreboard);
    this.exStage = new ExStage(storeBuffer, port);
    this.issueStage = new IssueStage(sites, this.scoreboard, this.exStage);
    this.commitStage = new CommitStage(commits, storeBuffer);
  }

  /** `value` is the instruction's from `RetiredBatch`. */
  run(site: number, unit: Unit, value: number, decode: number): void {
    const issue = (this.issue = this.issueStage.issue(site, unit, decode));
    if (unit === Unit.Alu || unit === Unit.Branch) {
      this.writeBack = issue + 1;
      this.commit = this.commitStage.commitPlain(issue + 1);
    } else {
      this.runInUnit(site, unit, value);
    }
    // A CSR is read at commit, so there is nothing to forward.
    const readable = unit === Unit.Csr ? this.commit + 1 : this.writeBack;
    this.scoreboard.enter(site, this.sites.rd[site], readable, this.commit);
  }

  /** Takes the instruction that carries a trap to commit. `site` is -1 if it could not be fetched. */
  trap(site: number, { cause, interrupt }: TakenTrap, decode: number): void {
    const unit: Unit = site < 0 ? Unit.Alu : this.sites.unit[site];
    const illegal = !interrupt && cause === Cause.IllegalInstruction;
    const unfetched = cause === Cause.FetchAccess || cause === Cause.FetchPage;
    // Only the LSU and the CSRs find exceptions after decode. Other illegal code is offered to the coprocessor.
    const executes = illegal ? unit === Unit.Csr : accessesMemory(unit) && !interrupt && !unfetched;
    this.issue = executes ? this.issueStage.issue(site, unit, decode) : this.issueStage.issueTrap(decode);
    this.writeBack = this.issue + (illegal ? 1 : executes ? 2 : 0);
    // Like a return from one, a trap waits to be the oldest and commits alone.
    this.commit = this.commitStage.commit(Unit.TrapReturn, this.writeBack);
    this.scoreboard.count++;
  }

  exchange(state: Snapshot): void {
    state.horizon = this.issue = state.cycle(this.issue);
    this.commit = state.cycle(this.commit);
    this.scoreboard.exchange(state);
    this.exStage.exchange(state);
    this.commitStage.exchange(state);
  }

  private runInUnit(site: number, unit: Unit, value: number): void {
    this.writeBack = this.exStage.execute(site, unit, this.sites.bits[site], value, this.issue);
    this.commit = this.commitStage.commit(unit, this.writeBack);
    this.exStage.release(unit, value, this.writeBack, this.commit);
  }
}
