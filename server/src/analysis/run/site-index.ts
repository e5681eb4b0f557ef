import { grouped } from '../../base/numbers';
import { InputError } from '../../base/problem';
import type { BranchBatch } from '../../formats/traces/read';
import { Kind, SiteFlag, type Sites } from '../../machine/sites';

/** Each branch address takes memory, and real programs have far fewer. */
const MAX_SITES = 1 << 18;

const enum Cache {
  Bits = 14,
  Slots = 1 << Bits,
}

const FLAGS_OF_KIND = [0, 0, 0, SiteFlag.Push, SiteFlag.Pop | SiteFlag.Indirect, SiteFlag.Indirect];

/** The `SiteFlag`s of one of a batch's branches. */
export function flagsOf({ kind, indirect }: BranchBatch, row: number): number {
  return FLAGS_OF_KIND[kind[row]] | (kind[row] === Kind.Call && indirect[row] ? SiteFlag.Indirect : 0);
}

/** Finds the site of each branch of a trace. */
export class SiteIndex {
  private rows = new Int32Array(0);
  /** A direct-mapped cache of site + 1, several times faster than the map behind it. */
  private readonly cache = new Int32Array(Cache.Slots);

  constructor(
    private readonly sites: Sites,
    private readonly path: string,
  ) {}

  of(batch: BranchBatch, count: number): Int32Array {
    const { pc } = batch;
    if (this.rows.length < count) this.rows = new Int32Array(pc.length);
    const { cache, rows } = this;
    for (let i = this.findCached(pc, 0, count); i < count; i = this.findCached(pc, i + 1, count)) {
      rows[i] = this.intern(batch, i);
      cache[slotOf(pc[i])] = rows[i] + 1;
    }
    return rows.subarray(0, count);
  }

  /** Fills in rows from `start` on, and returns the first that is not in the cache. */
  private findCached(pc: Float64Array, start: number, count: number): number {
    const { cache, rows } = this;
    const addresses = this.sites.pc;
    for (let i = start; i < count; i++) {
      const address = pc[i];
      const site = cache[slotOf(address)] - 1;
      if (site < 0 || addresses[site] !== address) return i;
      rows[i] = site;
    }
    return count;
  }

  private intern(batch: BranchBatch, row: number): number {
    const { sites } = this;
    const site = sites.intern(batch.pc[row]);
    if (site >= MAX_SITES) {
      throw new InputError(`this trace has over ${grouped(MAX_SITES)} different branch addresses`, {
        file: this.path,
      });
    }
    if (sites.kind[site] === Kind.None) {
      sites.kind[site] = batch.kind[row];
      sites.flags[site] = flagsOf(batch, row);
      sites.length[site] = batch.length[row];
    }
    return site;
  }
}

function slotOf(address: number): number {
  return (address ^ (address >> Cache.Bits)) & (Cache.Slots - 1);
}
