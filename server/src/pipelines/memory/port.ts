import type { CodeView } from '../../machine/code-view';
import type { Cache } from './cache';
import type { Tlb } from './tlb';

/** The way to memory of fetches, or of loads and stores: a TLB, then a cache. One that is absent always hits. */
export class MemoryPort {
  /** Whether no access is ever delayed. */
  readonly perfect: boolean;
  /** What the latest access lost to a page walk. */
  walkCycles = 0;
  /** What the latest access lost to a cache miss. */
  missCycles = 0;
  private physical = 0;

  constructor(
    private readonly side: 'fetch' | 'data',
    private readonly code: CodeView,
    readonly tlb: Tlb | undefined,
    readonly cache: Cache | undefined,
    /** The cache through which a walk reads page tables. */
    private readonly tableCache: Cache | undefined,
  ) {
    this.perfect = !tlb && !cache;
  }

  /** Makes an access, and returns the cycles that it lost. */
  access(address: number, store: boolean): number {
    this.lookUp(address);
    if (store && !this.cache?.config.allocate) this.missCycles = 0;
    else this.refill();
    return this.walkCycles + this.missCycles;
  }

  /** Starts an access that may yet be abandoned: the line comes in only with `refill`. */
  lookUp(address: number): void {
    const { cache } = this;
    this.walkCycles = 0;
    this.physical = this.code.translates(this.side) ? this.translate(address) : address;
    this.missCycles =
      !cache || Number.isNaN(this.physical) || cache.hits(this.physical) ? 0 : cache.config.miss;
  }

  refill(): void {
    if (this.missCycles > 0) this.cache?.fill(this.physical);
  }

  /** Empties the cache's set for the latest access. */
  invalidateSet(): void {
    if (!Number.isNaN(this.physical)) this.cache?.clearSet(this.physical);
  }

  /** NaN if the address is not mapped. */
  private translate(address: number): number {
    const { tlb, tableCache } = this;
    const known = tlb ? tlb.translate(address) : NaN;
    if (!Number.isNaN(known)) return known;
    const walk = this.code.walk(address);
    if (!walk) return NaN;
    if (!tlb) return walk.physical;
    tlb.fill(address, walk.physical, walk.pageSize);
    for (const entry of walk.entries) {
      this.walkCycles += tlb.config.walk;
      if (!tableCache || tableCache.hits(entry)) continue;
      tableCache.fill(entry);
      this.walkCycles += tableCache.config.miss;
    }
    return walk.physical;
  }
}
