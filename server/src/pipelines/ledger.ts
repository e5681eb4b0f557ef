import { grown } from '../base/arrays';

/** What a cycle was spent on. */
export const enum Cost {
  Useful,
  /** Before the first instruction retires. */
  Fill,
  Mispredict,
  Redirect,
  /** Fetch waited for a branch to resolve, because nothing predicts. */
  BranchStall,
  /** A bubble behind a transfer that was predicted taken. */
  TakenBranch,
  LoadUse,
  Raw,
  Waw,
  /** A unit, a queue or the scoreboard was busy or full. */
  Busy,
  ICache,
  DCache,
  Tlb,
  Flush,
}

/** For each cost, in order: its key in reports, and its name on screen. */
export const COSTS = [
  { key: 'useful', label: 'useful work' },
  { key: 'fill', label: 'pipeline fill' },
  { key: 'mispredicts', label: 'mispredicts' },
  { key: 'redirects', label: 'redirects' },
  { key: 'branchStalls', label: 'waiting for branches' },
  { key: 'takenBranches', label: 'taken-branch bubbles' },
  { key: 'loadUse', label: 'load-use stalls' },
  { key: 'raw', label: 'other RAW stalls' },
  { key: 'waw', label: 'WAW stalls' },
  { key: 'busy', label: 'busy units' },
  { key: 'icache', label: 'I$ misses' },
  { key: 'dcache', label: 'D$ misses' },
  { key: 'tlb', label: 'TLB misses' },
  { key: 'flushes', label: 'flushes' },
] as const;

export type CostKey = (typeof COSTS)[number]['key'];

/**
 * Where the cycles went, by site and cost. Its sum is the run's cycle count.
 *
 * Only a region counts: the instructions numbered from `from` up to `to`, and the cycles between the
 * retirements of those two. Each bound is Infinity until it is known, which is before the pipeline gets
 * the batch that holds it. With `from` at -1 the whole run counts, the fill too.
 */
export class Ledger {
  from = -1;
  to = Infinity;
  /** At `site * COSTS.length + cost`. */
  cycles = new Float64Array(0);
  /** By site. */
  executed = new Float64Array(0);

  /** Whether the instruction with this number is in the region. */
  counts(index: number): boolean {
    return index >= this.from && index < this.to;
  }

  /** Whether the region starts or ends at an instruction numbered from `first` up to `end`. */
  hasBound(first: number, end: number): boolean {
    return (this.from >= first && this.from < end) || (this.to >= first && this.to < end);
  }

  /** Makes room for this many sites. */
  reserve(sites: number): void {
    this.cycles = grown(this.cycles, sites * COSTS.length);
    this.executed = grown(this.executed, sites);
  }

  charge(site: number, cost: Cost, cycles: number): void {
    this.cycles[site * COSTS.length + cost] += cycles;
  }
}
