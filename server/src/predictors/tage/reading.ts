import type { InFlight } from '../parts/part';

/** Stands for the base table where a tagged table's number is expected. */
export const BASE = -1;

/** One table's answer. */
export class Match {
  table = BASE;
  /** In a tagged table. */
  index = 0;
  /** Signed, on the scale of a tagged counter: taken from 0 up. */
  counter = 0;
}

/** What TAGE read for one branch. */
export class TageReading {
  /** For each tagged table, the index of the first way, and the tag to look for. */
  readonly sets: Int32Array;
  readonly tags: Int32Array;
  /** The matches with the longest history, the next and the one after. The base table matches every branch. */
  readonly provider = new Match();
  readonly alternate = new Match();
  readonly third = new Match();
  /** The provider is too new to be believed, so the alternate decides. */
  yields = false;
  taken = false;

  constructor(
    readonly branch: InFlight,
    tables: number,
  ) {
    this.sets = new Int32Array(tables);
    this.tags = new Int32Array(tables);
  }
}
