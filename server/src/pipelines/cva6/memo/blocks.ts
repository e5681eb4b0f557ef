import type { RetiredBatch } from '../../../machine/batch';
import { SiteFlag, type Sites, Unit } from '../../../machine/sites';
import { actsAtCommit } from '../controller';
import type { FetchWords } from '../fetch-words';

const MAX_LENGTH = 64;

/** Straight code, as far as a branch or jump. It stops short of whatever may flush, and of library stubs. */
export class Block {
  readonly length: number;
  readonly lastSite: number;
  readonly endsInTransfer: boolean;
  /** The positions of the loads, stores and divides, whose timing depends on their operands. */
  readonly operands: number[] = [];
  /** By address: every word that was fetched while it was timed, on the wrong path too. */
  readonly fetched = new Map<number, number>();
  /** The latest batch in which its code was seen to be unchanged. */
  checkedIn = 0;
  private readonly bits: number[];

  constructor(
    readonly siteAt: readonly number[],
    private readonly sites: Sites,
  ) {
    this.length = siteAt.length;
    this.lastSite = siteAt[this.length - 1];
    this.endsInTransfer = sites.unit[this.lastSite] === Unit.Branch;
    this.bits = siteAt.map((site) => sites.bits[site]);
    siteAt.forEach((site, at) => {
      const unit: Unit = sites.unit[site];
      if (unit === Unit.Load || unit === Unit.Store || unit === Unit.Divide) this.operands.push(at);
    });
  }

  isUnchanged(words: FetchWords): boolean {
    for (const [address, word] of this.fetched) if (words.at(address) !== word) return false;
    return this.siteAt.every((site, at) => this.sites.bits[site] === this.bits[at]);
  }
}

/** The block at a position in a batch, unless the batch ends first or no block can start there. */
export function findBlock({ site, count }: RetiredBatch, start: number, sites: Sites): Block | undefined {
  let end = start;
  while (end - start < MAX_LENGTH) {
    if (end === count) return undefined;
    if (actsAtCommit(sites.unit[site[end]]) || sites.flags[site[end]] & SiteFlag.Library) break;
    if (sites.unit[site[end++]] === Unit.Branch) break;
  }
  return end > start ? new Block([...site.subarray(start, end)], sites) : undefined;
}
