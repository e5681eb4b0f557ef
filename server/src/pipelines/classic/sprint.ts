import type { RetiredBatch } from '../../machine/batch';
import { Unit } from '../../machine/sites';
import { Cost } from '../ledger';
import type { PipelineContext } from '../pipeline';
import { loads } from '../units';
import type { BranchUnit } from './branch-unit';
import { Routine, TransferSite } from './routine';
import type { Resolver } from './resolver';
import type { Shape } from './shape';

/** Straight code and the transfer that ends it, as seen in one batch. */
class Block extends TransferSite {
  runs = 0;
  /** Where its first run starts in the batch, and how many instructions come before the transfer. */
  start = 0;
  span = 0;
}

/**
 * The fast way through a batch. Where nothing needs to know the cycle in which something happens, the cycle
 * count is the textbook's sum: one each, plus load-use stalls, plus what transfers lose. So it hops from
 * transfer to transfer, and looks at each block of straight code between them only once a batch.
 */
export class Sprint {
  /** The cycles that the latest run took. */
  cycles = 0;
  /** By first site. */
  private readonly blocks: (Block | undefined)[] = [];
  /** Those that the latest run has met. */
  private readonly met: Block[] = [];
  private readonly routine: Routine;

  constructor(
    private readonly shape: Shape,
    private readonly context: PipelineContext,
    { predictors }: BranchUnit,
    private readonly resolver: Resolver,
  ) {
    this.routine = new Routine(predictors, context.observer);
  }

  /** Whether a pipeline has no stalls but the one behind a load. */
  static suits({ operands, branchesInDecode }: Shape): boolean {
    return operands !== 'registers' && !branchesInDecode;
  }

  /**
   * Goes on from position `start`, just after a transfer, and returns where it stopped. It leaves enough of
   * the batch to bring every stage's timing up to date again. `first` numbers the batch's first instruction.
   */
  run({ site: siteAt, value, count }: RetiredBatch, first: number, start: number): number {
    const { blocks, routine, resolver } = this;
    const { ledger } = this.context;
    const limit = count - this.shape.frontStages;
    for (const block of this.met) block.runs = 0;
    this.cycles = this.met.length = 0;
    // A custom predictor may have thrown in the middle of one.
    routine.streak.clear();
    if (start >= limit || ledger.hasBound(first, first + count)) return start;
    const counted = ledger.counts(first);
    // Filling the gaps keeps the array dense, and so fast.
    while (blocks.length < this.context.sites.count) blocks.push(undefined);
    let lost = 0;
    let at = start;
    while ((at = this.hop(siteAt, value, at, limit)) < limit) {
      let block = blocks[siteAt[at]];
      if (block === undefined || block.runs === 0) block = this.measure(siteAt, at, limit);
      if (block === undefined) break;
      const { site } = block;
      const end = at + block.span;
      if (end >= limit || siteAt[end] !== site) break;
      block.runs++;
      if (!routine.take(block, value[end])) {
        lost += this.endStreak(counted);
        const penalty = resolver.resolve(site, value[end], first + end, undefined);
        if (penalty > 0 && counted) ledger.charge(site, resolver.cost, penalty);
        lost += penalty;
      }
      at = end + 1;
    }
    lost += this.endStreak(counted);
    for (const block of this.met) lost += this.charge(siteAt, block, counted);
    this.cycles = at - start + lost;
    return at;
  }

  /** Takes measured blocks while they end in routine branches. V8 makes a tight loop only of one without calls. */
  private hop(siteAt: Int32Array, value: Float64Array, start: number, limit: number): number {
    const { blocks, routine } = this;
    let at = start;
    while (at < limit) {
      const block = blocks[siteAt[at]];
      if (block === undefined || block.runs === 0) break;
      const end = at + block.span;
      if (end >= limit || siteAt[end] !== block.site || !routine.takeBranch(block, value[end])) break;
      block.runs++;
      at = end + 1;
    }
    return at;
  }

  /** Predicts and reports the transfers that have been put off, and returns the cycles that they lost. */
  private endStreak(counted: boolean): number {
    const { streak } = this.routine;
    if (streak.isEmpty) return 0;
    const { ledger, observer } = this.context;
    const { count, site, taken, predicted } = streak;
    const penalty = this.shape.mispredictPenalty;
    let misses = 0;
    this.routine.predict();
    for (let i = 0; i < count; i++) {
      if (taken[i] === predicted[i]) continue;
      misses++;
      if (counted) ledger.charge(site[i], Cost.Mispredict, penalty);
    }
    this.resolver.mispredicts += misses;
    observer.streak(streak, counted);
    streak.clear();
    return misses * penalty;
  }

  /** Finds the transfer that ends a new block, unless there is none or a trap return comes first. */
  private measure(siteAt: Int32Array, start: number, limit: number): Block | undefined {
    const { sites } = this.context;
    for (let end = start; end < limit && sites.unit[siteAt[end]] !== Unit.TrapReturn; end++) {
      const site = siteAt[end];
      if (sites.unit[site] !== Unit.Branch) continue;
      const block = (this.blocks[siteAt[start]] ??= new Block());
      block.start = start;
      block.span = end - start;
      block.read(sites, site);
      this.met.push(block);
      return block;
    }
    return undefined;
  }

  /** Enters all of a block's runs in the ledger, and returns the cycles that they lost besides. */
  private charge(siteAt: Int32Array, { runs, start, span }: Block, counted: boolean): number {
    const { ledger, sites } = this.context;
    const { unit, rd, rs1, rs2, rs3 } = sites;
    let lost = 0;
    let loaded = 0;
    for (let at = start; at <= start + span; at++) {
      const site = siteAt[at];
      const waits = loaded !== 0 && (rs1[site] === loaded || rs2[site] === loaded || rs3[site] === loaded);
      if (waits) lost += runs;
      loaded = loads(unit[site]) && this.shape.operands !== 'ideal' ? rd[site] : 0;
      if (!counted) continue;
      ledger.executed[site] += runs;
      ledger.charge(site, Cost.Useful, runs);
      if (waits) ledger.charge(site, Cost.LoadUse, runs);
    }
    return lost;
  }
}
