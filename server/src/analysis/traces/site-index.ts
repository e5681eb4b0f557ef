import { grouped } from '../../base/numbers';
import { InputError } from '../../base/problem';
import type { BranchBatch } from '../../formats/traces/read';
import { Kind, SiteFlag, type Sites } from '../../machine/sites';

/** Each branch address takes memory, and real programs have far fewer. */
const MAX_SITES = 1 << 18;
const CACHED = 1 << 14;

/** A trace does not tell direct calls from indirect ones, so a BTB miss on a call is a redirect. */
export const FLAGS_OF_KIND = [0, 0, 0, SiteFlag.Push, SiteFlag.Pop | SiteFlag.Indirect, SiteFlag.Indirect];

/** Finds the site of each branch of a trace. */
export class SiteIndex {
  private rows = new Int32Array(0);
  /** A direct-mapped cache of site + 1, several times faster than the map behind it. */
  private readonly cache = new Int32Array(CACHED);

  constructor(
    private readonly sites: Sites,
    private readonly path: string,
  ) {}

  of({ pc, kind, length }: BranchBatch, count: number): Int32Array {
    if (this.rows.length < count) this.rows = new Int32Array(pc.length);
    const { sites, cache, rows } = this;
    for (let i = 0; i < count; i++) {
      const slot = (pc[i] ^ (pc[i] >> 14)) & (CACHED - 1);
      if (cache[slot] === 0 || sites.pc[cache[slot] - 1] !== pc[i])
        cache[slot] = this.intern(pc[i], kind[i], length[i]) + 1;
      rows[i] = cache[slot] - 1;
    }
    return rows.subarray(0, count);
  }

  private intern(pc: number, kind: number, length: number): number {
    const { sites } = this;
    const site = sites.intern(pc);
    if (site >= MAX_SITES) {
      throw new InputError(`this trace has over ${grouped(MAX_SITES)} different branch addresses`, {
        file: this.path,
      });
    }
    if (sites.kind[site] === Kind.None) {
      sites.kind[site] = kind;
      sites.flags[site] = FLAGS_OF_KIND[kind];
      sites.length[site] = length;
    }
    return site;
  }
}
