import { grown } from '../base/arrays';
import { bit } from '../base/bit';
import { Verdict, type Transfer } from '../pipelines/pipeline';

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

/** How many outcomes each branch keeps. A power of two. */
const RECENT = 32;

/** An execution is counted once, under the code of its outcome, and the totals are summed on demand. */
const TAKEN = 1;
const PREDICTED_TAKEN = 2;
const VERDICT_SHIFT = 2;
const CODES = 12;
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

  reserve(sites: number): void {
    this.counts = grown(this.counts, sites * CODES);
    this.recent = grown(this.recent, sites * RECENT);
    this.seen = grown(this.seen, sites);
  }

  add({ site, taken, predictedTaken, verdict }: Readonly<Transfer>, counted: boolean): void {
    const code = bit(taken) | (bit(predictedTaken) << 1) | (verdict << VERDICT_SHIFT);
    if (counted) this.counts[site * CODES + code]++;
    this.recent[site * RECENT + (this.seen[site]++ & (RECENT - 1))] = code;
    this.latestSite = site;
  }

  /** The sites with a counted transfer. */
  sites(): number[] {
    const sites: number[] = [];
    this.seen.forEach((seen, site) => {
      if (seen > 0 && this.of(site).executed > 0) sites.push(site);
    });
    return sites;
  }

  of(site: number): BranchCounts {
    const sum = { executed: 0, taken: 0, directionMisses: 0, mispredicts: 0, redirects: 0 };
    for (let code = 0; code < CODES; code++) {
      const count = this.counts[site * CODES + code] ?? 0;
      const verdict: Verdict = code >> VERDICT_SHIFT;
      sum.executed += count;
      if (code & TAKEN) sum.taken += count;
      if (!(code & TAKEN) !== !(code & PREDICTED_TAKEN)) sum.directionMisses += count;
      if (verdict === Verdict.Mispredict) sum.mispredicts += count;
      if (verdict === Verdict.Redirect) sum.redirects += count;
    }
    return sum;
  }

  /** How often the site has run, in the region or not. */
  executions(site: number): number {
    return this.seen[site] ?? 0;
  }

  /** Its latest outcomes, oldest first. */
  outcomes(site: number): Outcome[] {
    const seen = this.executions(site);
    const kept = Math.min(seen, RECENT);
    return Array.from({ length: kept }, (_, i) => {
      const code = this.recent[site * RECENT + ((seen - kept + i) % RECENT)];
      return {
        taken: (code & TAKEN) !== 0,
        predictedTaken: (code & PREDICTED_TAKEN) !== 0,
        verdict: VERDICTS[code >> VERDICT_SHIFT],
      };
    });
  }
}
