import { hex } from '../../base/numbers';
import { outsideState } from '../../base/state';
import type { RetiredBatch } from '../../machine/batch';
import { Kind, type Sites, Unit } from '../../machine/sites';
import type { PredictorContext } from '../../predictors/model';
import type { Table } from '../../predictors/predictor';
import { Accounts } from '../accounts';
import { Cost } from '../ledger';
import { MemorySystem } from '../memory/memory-system';
import type { Model } from '../model';
import { type FetchExplanation, type Pipeline, type PipelineContext, Verdict } from '../pipeline';
import type { Recorder } from '../record';
import { accessesMemory } from '../units';
import { BranchUnit } from './branch-unit';
import { ClassicFlights } from './flights';
import { Resolver } from './resolver';
import type { Shape } from './shape';
import { Sprint } from './sprint';
import { Timing } from './timing';

/** The textbook's in-order pipelines, in which every instruction spends one cycle in each stage. */
export class ClassicPipeline implements Pipeline {
  readonly stages: Pipeline['stages'];
  readonly storageBits: Pipeline['storageBits'];
  readonly tables: readonly Table[];
  recorder: Recorder | undefined = undefined;
  private readonly sites: Sites;
  private readonly accounts: Accounts;
  private readonly memory: MemorySystem;
  private readonly timing: Timing;
  private readonly branches: BranchUnit;
  private readonly flights: ClassicFlights;
  private readonly resolver: Resolver;
  private readonly sprint: Sprint | undefined;
  private latestSite = 0;

  constructor(shape: Shape, model: Model, context: PipelineContext & PredictorContext) {
    this.sites = context.sites;
    this.accounts = new Accounts(context.ledger);
    this.memory = new MemorySystem(model.pipeline.memory, context.code);
    this.timing = new Timing(shape, context.sites, this.memory);
    this.branches = new BranchUnit(model, context);
    this.flights = new ClassicFlights(shape, context, this.timing, this.memory, this.branches);
    this.resolver = new Resolver(shape, context.sites, this.branches, context.observer);
    if (Sprint.suits(shape) && this.branches.immediate && this.memory.perfect) {
      this.sprint = outsideState(new Sprint(shape, context, this.branches, this.resolver));
    }
    this.stages = shape.stages;
    this.storageBits = this.branches.predictors.storageBits;
    this.tables = this.branches.predictors.tables;
  }

  get cycles(): number {
    return this.accounts.clock;
  }

  get mispredicts(): number {
    return this.resolver.mispredicts;
  }

  consume(batch: RetiredBatch): void {
    const { site, value, count } = batch;
    let hurries = !this.recorder;
    for (let at = 0; at < count;) {
      this.step(site[at], value[at]);
      this.latestSite = site[at++];
      if (!hurries || this.sites.unit[this.latestSite] !== Unit.Branch) continue;
      at = this.hurry(batch, at);
      hurries = false;
    }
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

  /** Takes the fast way from just after a transfer, if there is one, and returns where that ends. */
  private hurry(batch: RetiredBatch, start: number): number {
    const { sprint, accounts } = this;
    const end = sprint?.run(batch, accounts.retired - start, start) ?? start;
    if (!sprint || end === start) return start;
    accounts.skip(end - start, sprint.cycles);
    this.timing.resume(accounts.clock);
    return end;
  }

  private step(site: number, value: number): void {
    const { timing, accounts, resolver } = this;
    const unit: Unit = this.sites.unit[site];
    timing.advance(site, value);
    if (timing.retired > accounts.clock + 1) this.chargeStalls(site, unit);
    accounts.retire(site, timing.retired, timing.retired);
    const index = accounts.retired - 1;
    if (unit === Unit.Branch) {
      const penalty = resolver.resolve(site, value, index, timing);
      if (penalty > 0) this.lose(site, resolver.cost, penalty);
    } else if (unit === Unit.TrapReturn) {
      this.lose(site, Cost.Flush, this.stages.length - 1);
    } else if (unit === Unit.Fence || unit === Unit.Csr) {
      this.memory.synchronize(this.sites.bits[site]);
    }
    if (!this.recorder) return;
    const verdict = unit === Unit.Branch ? resolver.verdict : Verdict.Correct;
    this.flights.retired(this.recorder, site, index, verdict);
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

  /** A trap is taken when its instruction reaches WB, and the handler is fetched in the next cycle. */
  private trap(pc: number): void {
    const site = this.sites.find(pc);
    this.timing.advanceTrapping(pc);
    this.lose(site < 0 ? this.latestSite : site, Cost.Flush, this.stages.length - 1);
    if (this.recorder) this.flights.trapped(this.recorder, pc);
  }

  /** Holds the next instruction back behind the latest. */
  private lose(site: number, cost: Cost, penalty: number): void {
    this.timing.restart(penalty);
    this.accounts.spend(site, cost, this.timing.retired + penalty);
  }
}
