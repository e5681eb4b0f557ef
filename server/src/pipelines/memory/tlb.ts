export interface TlbConfig {
  readonly entries: number;
  /** Cycles for each level of a page walk, where the D$ holds that level's entry. */
  readonly walk: number;
}

/** A page or superpage. */
interface Mapping {
  readonly start: number;
  readonly end: number;
  /** Physical minus virtual address. */
  readonly offset: number;
}

/** A fully associative TLB with LRU replacement. */
export class Tlb {
  /** The most recently used first. */
  private readonly mappings: Mapping[] = [];

  constructor(readonly config: TlbConfig) {}

  /** The physical address, or NaN on a miss. */
  translate(address: number): number {
    const { mappings } = this;
    for (let i = 0; i < mappings.length; i++) {
      const mapping = mappings[i];
      if (address < mapping.start || address >= mapping.end) continue;
      for (let j = i; j > 0; j--) mappings[j] = mappings[j - 1];
      mappings[0] = mapping;
      return address + mapping.offset;
    }
    return NaN;
  }

  fill(address: number, physical: number, pageSize: number): void {
    const start = Math.floor(address / pageSize) * pageSize;
    this.mappings.unshift({ start, end: start + pageSize, offset: physical - address });
    if (this.mappings.length > this.config.entries) this.mappings.pop();
  }

  clear(): void {
    this.mappings.length = 0;
  }
}
