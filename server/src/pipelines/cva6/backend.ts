import { type Sites, Unit } from '../../machine/sites';
import type { MemoryPort } from '../memory/port';
import { CommitStage } from './commit-stage';
import { ExStage } from './ex-stage';
import { IssueStage } from './issue-stage';
import { Scoreboard } from './scoreboard';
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
  transactionId = 0;
  readonly issueStage: IssueStage;
  readonly exStage: ExStage;
  private readonly scoreboard: Scoreboard;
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
    const { sites, exStage, scoreboard } = this;
    const issue = (this.issue = this.issueStage.issue(site, unit, decode));
    const writeBack = (this.writeBack = exStage.execute(site, unit, sites.bits[site], value, issue));
    const commit = (this.commit = this.commitStage.commit(unit, writeBack));
    exStage.release(unit, value, writeBack, commit);
    this.transactionId = scoreboard.nextId;
    // A CSR is read at commit, so there is nothing to forward.
    scoreboard.enter(site, sites.rd[site], unit === Unit.Csr ? commit + 1 : writeBack, commit);
  }

  /** Takes an instruction that traps to commit. `unit` finds the exception, unless decode already has. */
  trap(unit: Unit | undefined, decode: number): void {
    const inLsu = unit === Unit.Load || unit === Unit.Store || unit === Unit.Atomic;
    this.issue = this.issueStage.issueTrap(decode);
    this.writeBack = this.issue + (inLsu ? 2 : unit === Unit.Csr ? 1 : 0);
    this.commit = this.commitStage.trap(this.writeBack);
    this.transactionId = this.scoreboard.nextId;
  }

  flush(): void {
    this.scoreboard.flush();
  }
}
