import { grown } from '../../base/arrays';
import type { RetiredBatch } from '../../machine/batch';
import { type Sites, Unit } from '../../machine/sites';
import { Cost, type Ledger } from '../ledger';
import { loads } from '../units';
import type { Resolver } from './resolver';
import type { Shape } from './shape';

/**
 * The fast way through a batch. Where nothing needs to know the cycle in which something happens, the cycle
 * count is the textbook's sum: one each, plus load-use stalls, plus what transfers lose. So it hops from
 * transfer to transfer, and looks at each block of straight code between them only once a batch.
 */
export class Sprint {
  /** The cycles that the latest run took. */
  cycles = 0;
  /** By the site that starts a block: how often it ran in this batch, and where its first run starts and ends. */
  private runs = new Int32Array(0);
  private starts = new Int32Array(0);
  private ends = new Int32Array(0);
  private readonly blocks: number[] = [];

  constructor(
    private readonly shape: Shape,
    private readonly sites: Sites,
    private readonly ledger: Ledger,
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
    const { ledger, resolver } = this;
    const limit = count - this.shape.frontStages;
    this.cycles = 0;
    if (start >= limit || ledger.hasBound(first, first + count)) return start;
    const counted = ledger.counts(first);
    const runs = (this.runs = grown(this.runs, this.sites.count));
    const starts = (this.starts = grown(this.starts, this.sites.count));
    const ends = (this.ends = grown(this.ends, this.sites.count));
    let lost = 0;
    let at = start;
    while (at < limit) {
      const block = siteAt[at];
      if (runs[block] === 0 && !this.measure(siteAt, at, limit)) break;
      const end = at + ends[block] - starts[block];
      if (end >= limit || siteAt[end] !== siteAt[ends[block]]) break;
      runs[block]++;
      const penalty = resolver.resolve(siteAt[end], value[end], first + end, undefined);
      if (penalty > 0 && counted) ledger.charge(siteAt[end], resolver.cost, penalty);
      lost += penalty;
      at = end + 1;
    }
    for (const block of this.blocks) lost += this.charge(siteAt, block, counted);
    this.blocks.length = 0;
    this.cycles = at - start + lost;
    return at;
  }

  /** Finds the transfer that ends a new block. Returns false if there is none, or a trap return comes first. */
  private measure(siteAt: Int32Array, start: number, limit: number): boolean {
    const { unit } = this.sites;
    for (let end = start; end < limit && unit[siteAt[end]] !== Unit.TrapReturn; end++) {
      if (unit[siteAt[end]] !== Unit.Branch) continue;
      this.starts[siteAt[start]] = start;
      this.ends[siteAt[start]] = end;
      this.blocks.push(siteAt[start]);
      return true;
    }
    return false;
  }

  /** Enters all of a block's runs in the ledger, and returns their load-use stalls. */
  private charge(siteAt: Int32Array, block: number, counted: boolean): number {
    const { unit, rd, rs1, rs2, rs3 } = this.sites;
    const { ledger } = this;
    const runs = this.runs[block];
    let stalls = 0;
    let loaded = 0;
    for (let at = this.starts[block]; at <= this.ends[block]; at++) {
      const site = siteAt[at];
      const waits = loaded !== 0 && (rs1[site] === loaded || rs2[site] === loaded || rs3[site] === loaded);
      if (waits) stalls += runs;
      loaded = loads(unit[site]) && this.shape.operands !== 'ideal' ? rd[site] : 0;
      if (!counted) continue;
      ledger.executed[site] += runs;
      ledger.charge(site, Cost.Useful, runs);
      if (waits) ledger.charge(site, Cost.LoadUse, runs);
    }
    this.runs[block] = 0;
    return stalls;
  }
}
