import { grown } from '../../base/arrays';
import { bit } from '../../base/bit';
import { Kind, type Sites } from '../../machine/sites';
import { Verdict, type Transfer } from '../../pipelines/pipeline';
import type { Streak } from '../../pipelines/streak';

export interface BranchCounts {
  readonly executed: number;
  readonly taken: number;
  readonly directionMisses: number;
  readonly mispredicts: number;
  readonly redirects: number;
}

/** One execution of a branch against its prediction. */
export interface Outcome {
  readonly taken: boolean;
  readonly predictedTaken: boolean;
  readonly verdict: 'correct' | 'redirect' | 'mispredict';
}

/** An execution is counted once, under the code of its outcome, and the totals are summed on demand. */
const enum Code {
  Taken = 1,
  PredictedTaken = 2,
  /** Times the verdict. */
  Verdict = 4,
}

/** What is kept for each site: a count for each code, and a power of two of its latest outcomes. */
const enum PerSite {
  Codes = 12,
  Recent = 32,
}

export const VERDICTS = ['correct', 'redirect', 'mispredict'] as const;

/** Counts each site's transfers, and keeps the latest. */
export class Tally {
  /** The site of the latest transfer, or -1. */
  latestSite = -1;
  private counts = new Float64Array(0);
  /** Outcome codes, a ring for each site. */
  private recent = new Uint8Array(0);
  /** Executions so far, in the region or not. */
  private seen = new Float64Array(0);

  /** An `unwatched` one keeps only the counts, which is faster. */
  constructor(private readonly unwatched: boolean) {}

  reserve(sites: number): void {
    this.counts = grown(this.counts, sites * PerSite.Codes);
    if (this.unwatched) return;
    this.recent = grown(this.recent, sites * PerSite.Recent);
    this.seen = grown(this.seen, sites);
  }

  add({ site, taken, predictedTaken, verdict }: Readonly<Transfer>, counted: boolean): void {
    const code = bit(taken) | (bit(predictedTaken) << 1) | (verdict * Code.Verdict);
    if (counted) this.counts[site * PerSite.Codes + code]++;
    if (!this.unwatched) this.remember(site, code);
    this.latestSite = site;
  }

  addAll(streak: Readonly<Streak>, counted: boolean): void {
    const { count, site, taken, predicted, jumps, jumpSite } = streak;
    const { counts } = this;
    this.latestSite = streak.latestSite;
    if (counted) {
      for (let i = 0; i < count; i++) counts[site[i] * PerSite.Codes + codeOf(taken[i], predicted[i])]++;
      for (let i = 0; i < jumps; i++) counts[jumpSite[i] * PerSite.Codes + codeOf(1, 1)]++;
    }
    if (this.unwatched) return;
    for (let i = 0; i < count; i++) this.remember(site[i], codeOf(taken[i], predicted[i]));
    for (let i = 0; i < jumps; i++) this.remember(jumpSite[i], codeOf(1, 1));
  }

  /** The sites with a counted transfer. */
  sites(): number[] {
    const sites: number[] = [];
    for (let at = 0; at < this.counts.length; at++) {
      const site = Math.floor(at / PerSite.Codes);
      if (this.counts[at] > 0 && sites.at(-1) !== site) sites.push(site);
    }
    return sites;
  }

  of(site: number): BranchCounts {
    const sum = { executed: 0, taken: 0, directionMisses: 0, mispredicts: 0, redirects: 0 };
    for (let code = 0; code < PerSite.Codes; code++) {
      const count = this.counts[site * PerSite.Codes + code] ?? 0;
      const verdict: Verdict = Math.floor(code / Code.Verdict);
      sum.executed += count;
      if (code & Code.Taken) sum.taken += count;
      if (!(code & Code.Taken) !== !(code & Code.PredictedTaken)) sum.directionMisses += count;
      if (verdict === Verdict.Mispredict) sum.mispredicts += count;
      if (verdict === Verdict.Redirect) sum.redirects += count;
    }
    return sum;
  }

  /** Over all sites. `transfers` are the executions of all branches and jumps. */
  totals({
    kind,
  }: Sites): Omit<BranchCounts, 'executed' | 'taken'> & { conditionals: number; transfers: number } {
    const total = { conditionals: 0, transfers: 0, directionMisses: 0, mispredicts: 0, redirects: 0 };
    for (const site of this.sites()) {
      const counts = this.of(site);
      if (kind[site] === Kind.Conditional) total.conditionals += counts.executed;
      total.transfers += counts.executed;
      total.directionMisses += counts.directionMisses;
      total.mispredicts += counts.mispredicts;
      total.redirects += counts.redirects;
    }
    return total;
  }

  /** How often the site has run, in the region or not. */
  executions(site: number): number {
    return this.seen[site] ?? 0;
  }

  /** Its latest outcomes, oldest first. */
  outcomes(site: number): Outcome[] {
    const seen = this.executions(site);
    const kept = Math.min(seen, PerSite.Recent);
    return Array.from({ length: kept }, (_, i) => {
      const code = this.recent[site * PerSite.Recent + ((seen - kept + i) % PerSite.Recent)];
      return {
        taken: (code & Code.Taken) !== 0,
        predictedTaken: (code & Code.PredictedTaken) !== 0,
        verdict: VERDICTS[Math.floor(code / Code.Verdict)],
      };
    });
  }

  private remember(site: number, code: number): void {
    this.recent[site * PerSite.Recent + (this.seen[site]++ & (PerSite.Recent - 1))] = code;
  }
}

/** For a transfer in a streak. */
function codeOf(taken: number, predicted: number): number {
  return taken | (predicted << 1) | ((taken ^ predicted) * Verdict.Mispredict * Code.Verdict);
}
