import { bit } from '../../base/bit';
import type { RetiredBatch } from '../../machine/batch';
import { Unit } from '../../machine/sites';
import { Cost } from '../ledger';
import { type PipelineContext, Transfer, Verdict } from '../pipeline';
import { loads } from '../units';
import type { BranchUnit } from './branch-unit';
import type { Resolver } from './resolver';
import type { Shape } from './shape';

/** Straight code and the transfer that ends it, as seen in one batch. */
class Block {
  runs = 0;
  /** Where its first run starts in the batch, and how many instructions come before the transfer. */
  start = 0;
  span = 0;
  /** What never changes about the transfer is filled in once. */
  readonly transfer = new Transfer();
  /** If the transfer is a conditional branch whose target the BTB holds, the entry; else -1. */
  entry = -1;
  /** The mispredicts that it has had with that entry, which are not in the ledger yet. */
  misses = 0;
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

  constructor(
    private readonly shape: Shape,
    private readonly context: PipelineContext,
    private readonly branches: BranchUnit,
    private readonly resolver: Resolver,
  ) {}

  /** Whether a pipeline has no stalls but the one behind a load. */
  static suits({ operands, branchesInDecode }: Shape): boolean {
    return operands !== 'registers' && !branchesInDecode;
  }

  /**
   * Goes on from position `start`, just after a transfer, and returns where it stopped. It leaves enough of
   * the batch to bring every stage's timing up to date again. `first` numbers the batch's first instruction.
   */
  run({ site: siteAt, value, count }: RetiredBatch, first: number, start: number): number {
    const { blocks, branches, resolver } = this;
    const { ledger } = this.context;
    const limit = count - this.shape.frontStages;
    for (const block of this.met) block.runs = block.misses = 0;
    this.cycles = this.met.length = 0;
    if (start >= limit || ledger.hasBound(first, first + count)) return start;
    const counted = ledger.counts(first);
    // Filling the gaps keeps the array dense, and so fast.
    while (blocks.length < this.context.sites.count) blocks.push(undefined);
    let lost = 0;
    let at = start;
    while (at < limit) {
      let block = blocks[siteAt[at]];
      if (block === undefined || block.runs === 0) block = this.measure(siteAt, at, limit);
      if (block === undefined) break;
      const { site, pc } = block.transfer;
      const end = at + block.span;
      if (end >= limit || siteAt[end] !== site) break;
      block.runs++;
      if (branches.isStillFamiliar(block.entry, pc)) {
        this.resolveFamiliar(block, value[end] !== 0, first + end);
      } else {
        const penalty = resolver.resolve(site, value[end], first + end, undefined);
        if (penalty > 0 && counted) ledger.charge(site, resolver.cost, penalty);
        lost += penalty;
      }
      at = end + 1;
    }
    for (const block of this.met) lost += this.charge(siteAt, block, counted);
    this.cycles = at - start + lost;
    return at;
  }

  /** The commonest case. It never tests the outcome: the host would mispredict what our user's core does. */
  private resolveFamiliar(block: Block, taken: boolean, index: number): void {
    const { transfer } = block;
    transfer.index = index;
    transfer.taken = taken;
    transfer.predictedTaken = this.branches.judgeFamiliar(transfer, block.entry);
    const missed = bit(transfer.predictedTaken) ^ bit(taken);
    transfer.verdict = missed * Verdict.Mispredict;
    transfer.lostCycles = missed * this.shape.mispredictPenalty;
    block.misses += missed;
    this.context.observer.transfer(transfer);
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
      block.transfer.read(sites, site, 0, 0);
      block.entry = this.branches.familiarEntry(block.transfer, sites.length[site], sites.flags[site]);
      this.met.push(block);
      return block;
    }
    return undefined;
  }

  /** Enters all of a block's runs in the ledger, and returns the cycles that they lost besides. */
  private charge(
    siteAt: Int32Array,
    { runs, start, span, transfer, misses }: Block,
    counted: boolean,
  ): number {
    const { ledger, sites } = this.context;
    const { unit, rd, rs1, rs2, rs3 } = sites;
    let lost = misses * this.shape.mispredictPenalty;
    this.resolver.mispredicts += misses;
    if (counted) ledger.charge(transfer.site, Cost.Mispredict, lost);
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
