import { hex } from '../../base/numbers';
import type { RetiredBatch } from '../../machine/batch';
import { Kind, SiteFlag, type Sites, Unit } from '../../machine/sites';
import type { PredictorContext } from '../../predictors/model';
import type { Table } from '../../predictors/predictor';
import { Accounts } from '../accounts';
import { Cost } from '../ledger';
import { MemorySystem } from '../memory/memory-system';
import type { Model } from '../model';
import { type FetchExplanation, type Pipeline, type PipelineContext, Transfer, Verdict } from '../pipeline';
import type { Recorder } from '../record';
import { BranchUnit } from './branch-unit';
import { ClassicFlights } from './flights';
import type { Shape } from './shape';
import { accessesMemory, Timing } from './timing';

/** The textbook's in-order pipelines, in which every instruction spends one cycle in each stage. */
export class ClassicPipeline implements Pipeline {
  readonly stages: readonly string[];
  readonly storageBits: Pipeline['storageBits'];
  readonly tables: readonly Table[];
  recorder: Recorder | undefined;
  mispredicts = 0;
  private readonly sites: Sites;
  private readonly accounts: Accounts;
  private readonly memory: MemorySystem;
  private readonly timing: Timing;
  private readonly branches: BranchUnit;
  private readonly flights: ClassicFlights;
  private readonly transfer = new Transfer();
  private latestSite = 0;

  constructor(
    private readonly shape: Shape,
    model: Model,
    private readonly context: PipelineContext & PredictorContext,
  ) {
    this.sites = context.sites;
    this.accounts = new Accounts(context.ledger);
    this.memory = new MemorySystem(model.pipeline.memory, context.code);
    this.timing = new Timing(shape, context.sites, this.memory);
    this.branches = new BranchUnit(model, context);
    this.flights = new ClassicFlights(shape, context, this.timing, this.memory, this.branches);
    this.stages = shape.stages;
    this.storageBits = this.branches.predictors.storageBits;
    this.tables = this.branches.predictors.tables;
  }

  get cycles(): number {
    return this.accounts.clock;
  }

  consume(batch: RetiredBatch): void {
    for (let i = 0; i < batch.count; i++) this.step(batch.site[i], batch.value[i]);
    if (batch.count > 0) this.latestSite = batch.site[batch.count - 1];
    if (batch.trap) this.trap(batch.trap.pc);
    this.branches.predictors.landBefore(this.timing.nextFetch);
  }

  drain(): void {
    this.branches.predictors.landBefore(Infinity);
  }

  explain(site: number): FetchExplanation {
    const read = this.branches.predictors.explain(this.sites, site, this.sites.kind[site] !== Kind.None);
    const bypassed = this.branches.bypassed(this.sites.pc[site], this.timing.nextFetch);
    if (!bypassed) return read;
    const reason = 'its last outcome is written in this very cycle, and bypasses the tables';
    return {
      ...read,
      direction: read.direction && { ...read.direction, taken: bypassed.taken, reason },
      btb: read.btb && { ...read.btb, state: `bypassed by target ${hex(bypassed.target)}` },
    };
  }

  private step(site: number, value: number): void {
    const { timing, accounts } = this;
    const unit: Unit = this.sites.unit[site];
    timing.advance(site, value);
    if (timing.retired > accounts.clock + 1) this.chargeStalls(site, unit);
    accounts.retire(site, timing.retired, timing.retired);
    let verdict = Verdict.Correct;
    if (unit === Unit.Branch) verdict = this.resolve(site, value);
    else if (unit === Unit.TrapReturn) this.lose(site, Cost.Flush, this.stages.length - 1);
    else if (unit === Unit.Fence || unit === Unit.Csr) this.memory.synchronize(this.sites.bits[site]);
    if (this.recorder) this.flights.retired(this.recorder, site, accounts.retired - 1, verdict);
  }

  /** Explains why an instruction retires later than the cycle after the one before. */
  private chargeStalls(site: number, unit: Unit): void {
    const { timing, accounts } = this;
    const { fetch, data } = this.memory;
    const last = timing.retired - 1;
    accounts.spend(site, Cost.Fill, this.stages.length - 1);
    if (accessesMemory(unit)) {
      accounts.spendAtMost(site, Cost.Tlb, last, data.walkCycles);
      accounts.spendAtMost(site, Cost.DCache, last, data.missCycles);
    }
    accounts.spendAtMost(site, timing.operandCost, last, timing.operandCycles);
    accounts.spendAtMost(site, Cost.Tlb, last, fetch.walkCycles);
    accounts.spend(site, Cost.ICache, last);
  }

  private resolve(site: number, value: number): Verdict {
    const { sites, transfer, branches, shape } = this;
    const flags = sites.flags[site];
    if (flags & SiteFlag.Library) {
      if (flags & SiteFlag.Pop) branches.predictors.ras?.pop();
      return Verdict.Correct;
    }
    transfer.read(sites, site, value, this.accounts.retired - 1);
    branches.judge(transfer, sites.length[site], flags, this.timing);
    if (transfer.verdict === Verdict.Mispredict) {
      this.mispredicts++;
      transfer.lostCycles = this.lose(site, Cost.Mispredict, shape.mispredictPenalty);
    } else if (transfer.verdict === Verdict.Redirect) {
      transfer.lostCycles = this.lose(site, Cost.Redirect, shape.redirectPenalty);
    } else {
      const { stalls } = branches.predictors;
      transfer.lostCycles = stalls ? this.lose(site, Cost.BranchStall, shape.mispredictPenalty) : 0;
    }
    this.context.observer.transfer(transfer);
    return transfer.verdict;
  }

  /** A trap is taken when its instruction reaches WB, and the handler is fetched in the next cycle. */
  private trap(pc: number): void {
    const site = this.sites.find(pc);
    this.timing.advanceTrapping(pc);
    this.lose(site < 0 ? this.latestSite : site, Cost.Flush, this.stages.length - 1);
    if (this.recorder) this.flights.trapped(this.recorder, pc);
  }

  /** Holds the next instruction back behind the latest. Returns `penalty`. */
  private lose(site: number, cost: Cost, penalty: number): number {
    this.timing.restart(penalty);
    this.accounts.spend(site, cost, this.timing.retired + penalty);
    return penalty;
  }
}
