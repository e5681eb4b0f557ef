/** The sizes of a TAGE. */
export interface TageShape {
  /** Two-bit counters in the base table. */
  readonly base: number;
  /** The history of each tagged table, rising. */
  readonly lengths: readonly number[];
  /** How many branches the path history holds. */
  readonly path: number;
  /** Whether the tagged tables draw on one pool, so that the lengths which a program needs get the room. */
  readonly pooled: boolean;
  /** In the pool, or else in each table. */
  readonly entries: number;
  readonly ways: 1 | 2;
  readonly tagBits: number;
  readonly usefulBits: number;
  /** The most entries that one miss takes. */
  readonly allocations: number;
}
