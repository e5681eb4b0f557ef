export interface CacheConfig {
  /** In bytes. */
  readonly size: number;
  readonly ways: number;
  /** In bytes. */
  readonly line: number;
  /** How many cycles later than on a hit the data comes. */
  readonly miss: number;
  /** Whether a store that misses fetches its line. */
  readonly allocate?: boolean;
}

/** The tags of a set-associative, write-through cache with LRU replacement. */
export class Cache {
  /** Line numbers, set by set, the most recently used first; NaN where empty. */
  private readonly lines: Float64Array;
  private readonly sets: number;

  constructor(readonly config: CacheConfig) {
    this.lines = new Float64Array(config.size / config.line).fill(NaN);
    this.sets = this.lines.length / config.ways;
  }

  /** Whether the address is present. A hit counts as a use. */
  hits(address: number): boolean {
    const line = Math.floor(address / this.config.line);
    const set = this.setOf(line);
    for (let way = 0; way < this.config.ways; way++) {
      if (this.lines[set + way] !== line) continue;
      this.promote(set, way, line);
      return true;
    }
    return false;
  }

  /** Brings in a line that is absent. */
  fill(address: number): void {
    const line = Math.floor(address / this.config.line);
    this.promote(this.setOf(line), this.config.ways - 1, line);
  }

  clear(): void {
    this.lines.fill(NaN);
  }

  clearSet(address: number): void {
    const set = this.setOf(Math.floor(address / this.config.line));
    this.lines.fill(NaN, set, set + this.config.ways);
  }

  private setOf(line: number): number {
    return (line & (this.sets - 1)) * this.config.ways;
  }

  private promote(set: number, way: number, line: number): void {
    for (let i = set + way; i > set; i--) this.lines[i] = this.lines[i - 1];
    this.lines[set] = line;
  }
}
