import type { TakenTrap } from '../../machine/batch';
import { SiteFlag, type Sites, Unit } from '../../machine/sites';
import type { PredictorContext } from '../../predictors/model';
import { Cost } from '../ledger';
import { MemorySystem } from '../memory/memory-system';
import type { Model } from '../model';
import { type PipelineContext, Verdict } from '../pipeline';
import { Predictors } from '../prediction/predictors';
import type { Recorder } from '../record';
import { isFenceI } from '../system';
import { Backend, type BackendSizes } from './backend';
import { BranchPrediction } from './branch-prediction';
import { BranchUnit } from './branch-unit';
import { flushesAtCommit } from './controller';
import { Cva6Flights } from './flights';
import { Frontend } from './frontend';
import { InstructionQueue } from './instruction-queue';
import { PcSource } from './pc-gen';
import { straddles } from './realigner';
import type { Snapshot } from './snapshot';
import { StallAccounts } from './stall-accounts';

export interface CoreSizes extends BackendSizes {
  readonly queue: number;
  readonly targets: number;
}

/**
 * The six stages. For each instruction that the machine retired, the front end runs until it has queued it and
 * the back end times it. If that ends in a flush, the front end runs on down the wrong path until the flush is due.
 */
export class Core {
  readonly frontend: Frontend;
  readonly backend: Backend;
  readonly branchUnit: BranchUnit;
  readonly accounts: StallAccounts;
  recorder: Recorder | undefined = undefined;
  protected readonly predictors: Predictors;
  protected readonly memory: MemorySystem;
  private readonly sites: Sites;
  private readonly flights: Cva6Flights;

  constructor(sizes: CoreSizes, model: Model, context: PipelineContext & PredictorContext) {
    const predictors = (this.predictors = new Predictors(model, context));
    const memory = (this.memory = new MemorySystem(model.pipeline.memory, context.code));
    this.sites = context.sites;
    this.branchUnit = new BranchUnit(predictors, context);
    const queue = new InstructionQueue(sizes.queue, sizes.targets);
    const prediction = new BranchPrediction(this.branchUnit, predictors.stalls, context.xlen);
    this.frontend = new Frontend(queue, prediction, memory.fetch, context);
    this.backend = new Backend(sizes, context.sites, memory.data);
    this.accounts = new StallAccounts(context.ledger);
    this.flights = new Cva6Flights(context, this.frontend, this.backend);
  }

  get cycles(): number {
    return Math.max(this.backend.commit, this.accounts.clock);
  }

  /** Times the next instruction. `value` is its own from `RetiredBatch`. */
  step(site: number, value: number): void {
    const { sites, frontend, backend } = this;
    const unit: Unit = sites.unit[site];
    if (unit === Unit.Branch) this.branchUnit.expect(site, value, this.accounts.retired);
    frontend.queueNext(backend.issue);
    if (frontend.entry.bits !== sites.bits[site] || frontend.entry.pc !== sites.pc[site]) this.refetch(site);
    backend.run(site, unit, value, frontend.decodeAt);
    this.accounts.issued(site, frontend, backend);
    if (unit === Unit.Branch && !(sites.flags[site] & SiteFlag.Library)) this.resolve(site, value);
    else this.retire(site, unit, value);
  }

  /** An exception or interrupt rides on an instruction, and is taken when that is the oldest. */
  trap(trap: TakenTrap): void {
    const { frontend, backend } = this;
    const site = this.sites.find(trap.pc);
    frontend.queueNext(backend.issue);
    backend.trap(site, trap, frontend.decodeAt);
    this.recorder?.flight(this.flights.issued('carries a trap'));
    this.flush(site < 0 ? this.accounts.site : site, PcSource.Trap, trap.handler);
  }

  drain(): void {
    this.predictors.landBefore(Infinity);
    this.accounts.spend(this.accounts.site, Cost.Busy, this.backend.commit);
  }

  exchange(state: Snapshot): void {
    this.frontend.exchange(state);
    this.backend.exchange(state);
    this.accounts.exchange(state);
  }

  private retire(site: number, unit: Unit, value: number): void {
    const { sites, frontend } = this;
    const bits = sites.bits[site];
    this.recorder?.flight(this.flights.retired(site, this.accounts.retired - 1, value, false));
    if (!flushesAtCommit(unit, bits)) return;
    if (unit === Unit.TrapReturn) this.flush(site, PcSource.TrapReturn, value);
    else this.flush(site, PcSource.CommitFlush, sites.pc[site] + sites.length[site]);
    this.memory.synchronize(bits);
    if (!isFenceI(bits)) return;
    frontend.icache.sweep(this.backend.commit);
    this.accounts.restarted(site, Cost.Flush, frontend.icache.busyUntil + 1, false);
  }

  /** A transfer resolves, and trains the tables, in the cycle after it issues. */
  private resolve(site: number, value: number): void {
    const { branchUnit, frontend, backend } = this;
    const { transfer } = branchUnit;
    const execute = backend.issue + 1;
    frontend.prediction.tables.resolve(frontend.entry, execute, backend.commit);
    const wrong = transfer.verdict === Verdict.Mispredict;
    this.recorder?.flight(this.flights.retired(site, transfer.index, value, wrong));
    if (wrong) this.runWrongPath(execute);
    const next = transfer.taken ? transfer.target : transfer.pc + this.sites.length[site];
    const cost = wrong ? Cost.Mispredict : Cost.BranchStall;
    branchUnit.report(branchUnit.restarts ? this.restart(site, cost, execute, PcSource.Mispredict, next) : 0);
  }

  /**
   * The front end queued something other than what the machine ran: the code has changed under it, or the
   * debugger has moved the pc. It starts again from there.
   */
  private refetch(site: number): void {
    const { frontend, backend } = this;
    const cycle = Math.max(frontend.cycle, backend.issue);
    this.recorder?.flight(this.flights.fetched(cycle));
    this.restart(site, Cost.Flush, cycle, PcSource.CommitFlush, this.sites.pc[site]);
    frontend.queueNext(backend.issue);
  }

  private flush(site: number, source: PcSource, pc: number): void {
    const { commit } = this.backend;
    this.runWrongPath(commit);
    this.backend.scoreboard.flush();
    this.restart(site, Cost.Flush, commit, source, pc);
  }

  /** What is fetched behind the latest instruction never issues, but it moves the RAS and the I$. */
  private runWrongPath(last: number): void {
    let decodeFree = this.backend.issue;
    while (this.frontend.queueNext(decodeFree, last)) {
      this.recorder?.flight(this.flights.fetched(last));
      decodeFree = last + 1;
    }
  }

  /** Returns the cycles lost. */
  private restart(site: number, cost: Cost, cycle: number, source: PcSource, pc: number): number {
    this.frontend.restart(cycle, source, pc);
    const straddling = source === PcSource.Mispredict && straddles(pc, this.frontend.words.at(pc) >>> 16);
    return this.accounts.restarted(site, cost, cycle + 1, straddling);
  }
}
