/** The sizes of a TAGE. */
export interface TageShape {
  /** Two-bit counters in the base table. */
  readonly base: number;
  /** The history of each tagged table, rising. */
  readonly lengths: readonly number[];
  /** How many branches the path history holds. */
  readonly path: number;
  /** Where the tagged tables keep their entries, in the order of `lengths`. */
  readonly pools: readonly PoolShape[];
  readonly ways: 1 | 2;
  readonly usefulBits: number;
  /** The most entries that one miss takes. */
  readonly allocations: number;
}

/** Entries that some tagged tables share, so that the lengths which a program needs get the room. */
export interface PoolShape {
  readonly name: string;
  readonly tables: number;
  /** In 65,536 sets at most. */
  readonly entries: number;
  readonly tagBits: number;
}
