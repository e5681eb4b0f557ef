import type { RetiredBatch } from '../../machine/batch';
import { Kind, SiteFlag, type Sites, Unit } from '../../machine/sites';
import type { PredictorContext } from '../../predictors/model';
import type { Table } from '../../predictors/predictor';
import { Cost } from '../ledger';
import { MemorySystem } from '../memory/memory-system';
import type { Model } from '../model';
import { type FetchExplanation, type Pipeline, type PipelineContext, Transfer, Verdict } from '../pipeline';
import { Predictors } from '../prediction/predictors';
import type { Recorder } from '../record';
import { isFenceI } from '../system';
import { Backend, type BackendSizes } from './backend';
import { isMispredicted } from './branch-unit';
import { flushesAtCommit } from './controller';
import { Cva6Flights } from './flights';
import { Frontend } from './frontend';
import { InstructionQueue } from './instruction-queue';
import { Flow, InstructionScan } from './instruction-scan';
import { PcSource } from './pc-gen';
import { straddles } from './realigner';
import { StallAccounts } from './stall-accounts';
import { WrongPaths } from './wrong-path';

export interface Cva6Sizes extends BackendSizes {
  readonly queue: number;
  readonly targets: number;
}

/**
 * CVA6. For each instruction that the machine retired, the front end runs until it has queued it and the back
 * end times it. If that ends in a flush, the front end runs on down the wrong path until the flush is due.
 */
export class Cva6 implements Pipeline {
  readonly stages = ['PC', 'IF', 'ID', 'IS', 'EX', 'CO'];
  readonly storageBits: Pipeline['storageBits'];
  readonly tables: readonly Table[];
  recorder: Recorder | undefined;
  mispredicts = 0;
  private readonly sites: Sites;
  private readonly predictors: Predictors;
  private readonly memory: MemorySystem;
  private readonly frontend: Frontend;
  private readonly backend: Backend;
  private readonly accounts: StallAccounts;
  private readonly flights: Cva6Flights;
  private readonly wrongPaths: WrongPaths;
  private readonly transfer = new Transfer();

  constructor(
    sizes: Cva6Sizes,
    model: Model,
    private readonly context: PipelineContext & PredictorContext,
  ) {
    const queue = new InstructionQueue(sizes.queue, sizes.targets);
    this.sites = context.sites;
    this.predictors = new Predictors(model, context);
    this.memory = new MemorySystem(model.pipeline.memory, context.code);
    this.frontend = new Frontend(queue, this.predictors, this.memory.fetch, context);
    this.backend = new Backend(sizes, context.sites, this.memory.data);
    this.accounts = new StallAccounts(context.ledger);
    this.flights = new Cva6Flights(context, this.frontend, this.backend);
    this.wrongPaths = new WrongPaths(context.code, context.xlen, sizes.queue + 1);
    this.storageBits = this.predictors.storageBits;
    this.tables = this.predictors.tables;
  }

  get cycles(): number {
    return Math.max(this.backend.commit, this.accounts.clock);
  }

  consume(batch: RetiredBatch): void {
    this.frontend.words.forget();
    this.wrongPaths.forget();
    for (let i = 0; i < batch.count; i++) this.step(batch.site[i], batch.value[i]);
    if (batch.trap) this.trap(batch.trap);
    // After a flush at commit, the next fetch may need a translation that the machine has yet to switch to.
    if (this.frontend.cycle > this.backend.commit) this.predictors.landBefore(this.frontend.cycle);
    else this.frontend.settle();
  }

  drain(): void {
    this.predictors.landBefore(Infinity);
    this.accounts.spend(this.accounts.site, Cost.Busy, this.backend.commit);
  }

  explain(site: number): FetchExplanation {
    const scanner = new InstructionScan(this.context.xlen);
    scanner.scan(this.sites.bits[site]);
    return this.predictors.explain(this.sites, site, scanner.flow === Flow.JumpRegister);
  }

  private step(site: number, value: number): void {
    const { sites, frontend, backend } = this;
    const unit: Unit = sites.unit[site];
    if (unit === Unit.Branch) {
      const given = this.predictors.perfect || (sites.flags[site] & SiteFlag.Library) !== 0;
      frontend.prediction.givenTarget = given ? value : NaN;
    }
    frontend.queueNext(backend.issue);
    if (frontend.entry.bits !== sites.bits[site] || frontend.entry.pc !== sites.pc[site]) this.refetch(site);
    backend.run(site, unit, value, frontend.decodeAt);
    this.accounts.issued(site, frontend, backend);
    if (unit === Unit.Branch && !(sites.flags[site] & SiteFlag.Library)) this.resolve(site, value);
    else if (unit !== Unit.Alu || this.recorder) this.retire(site, unit, value);
  }

  private retire(site: number, unit: Unit, value: number): void {
    const { sites, frontend } = this;
    const bits = sites.bits[site];
    if (this.recorder) this.flights.retired(this.recorder, site, this.accounts.retired - 1, value, false);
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
    const { transfer, predictors, backend } = this;
    const { entry } = this.frontend;
    const execute = backend.issue + 1;
    transfer.read(this.sites, site, value, this.accounts.retired - 1);
    const wrong = !predictors.stalls && isMispredicted(entry, transfer);
    const predicted = transfer.kind === Kind.Conditional && !predictors.stalls;
    transfer.predictedTaken = predicted ? entry.carriesTarget : transfer.taken;
    transfer.btbTarget = entry.btbTarget;
    transfer.btbWriter = entry.btbWriter;
    transfer.rasTarget = entry.rasTarget;
    transfer.verdict = wrong ? Verdict.Mispredict : Verdict.Correct;
    transfer.lostCycles = 0;
    const trainsBht = predicted && entry.flow === Flow.Branch;
    const writesBtb = wrong && entry.flow === Flow.JumpRegister;
    if (trainsBht || writesBtb)
      predictors.trainLater(transfer, trainsBht, writesBtb, execute, backend.commit);
    if (this.recorder) this.flights.retired(this.recorder, site, transfer.index, value, wrong);
    if (wrong) {
      this.mispredicts++;
      if (this.recorder || !this.memory.fetch.perfect || !this.isInert(transfer)) this.runWrongPath(execute);
    }
    if (wrong || predictors.stalls) {
      const next = transfer.taken ? transfer.target : transfer.pc + this.sites.length[site];
      const cost = wrong ? Cost.Mispredict : Cost.BranchStall;
      transfer.lostCycles = this.restart(site, cost, execute, PcSource.Mispredict, next);
    }
    this.context.observer.transfer(transfer);
  }

  /** An exception or interrupt rides on an instruction, and is taken when that is the oldest. */
  private trap({ pc, handler, interrupt }: NonNullable<RetiredBatch['trap']>): void {
    const { frontend, backend } = this;
    const site = this.sites.find(pc);
    frontend.queueNext(backend.issue);
    backend.trap(site < 0 || interrupt ? Unit.Alu : this.sites.unit[site], frontend.decodeAt);
    if (this.recorder) this.flights.trapped(this.recorder);
    this.flush(site < 0 ? this.accounts.site : site, PcSource.Trap, handler);
  }

  /**
   * The front end queued something other than what the machine ran: the code has changed under it, or the
   * debugger has moved the pc. It starts again from there.
   */
  private refetch(site: number): void {
    const { frontend, backend } = this;
    const cycle = Math.max(frontend.cycle, backend.issue);
    if (this.recorder) this.flights.squashed(this.recorder, cycle);
    this.restart(site, Cost.Flush, cycle, PcSource.CommitFlush, this.sites.pc[site]);
    frontend.queueNext(backend.issue);
  }

  private flush(site: number, source: PcSource, pc: number): void {
    const { commit } = this.backend;
    this.runWrongPath(commit);
    this.backend.flush();
    this.restart(site, Cost.Flush, commit, source, pc);
  }

  private isInert({ site, pc, kind, taken, target }: Transfer): boolean {
    return (
      kind === Kind.Conditional && this.wrongPaths.isInert(taken ? pc + this.sites.length[site] : target)
    );
  }

  /** What is fetched behind the latest instruction never issues, but it moves the RAS and the I$. */
  private runWrongPath(last: number): void {
    let decodeFree = this.backend.issue;
    while (this.frontend.queueNext(decodeFree, last)) {
      if (this.recorder) this.flights.squashed(this.recorder, last);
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
