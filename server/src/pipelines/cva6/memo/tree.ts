import type { Charge } from '../../accounts';
import type { Block } from './blocks';
import type { TableUse } from './table-uses';

/** The key for "not taken" and "no target". It is odd, so it is no instruction's address. */
export const NO_TARGET = 1;

/**
 * A point in a tree of everything that has followed one state of the core. Its edges are the inputs to a block's
 * timing, in order: which block, its operands, where its transfer went, and each answer of the tables.
 */
export class Fork {
  /** What happens at this point. Neither is set where the edges are plain inputs, or no run has come yet. */
  use: TableUse | undefined = undefined;
  ending: Ending | undefined = undefined;
  private child: Fork | undefined = undefined;

  constructor(
    private readonly key = NO_TARGET,
    private readonly sibling?: Fork,
  ) {}

  /** Follows an edge, and adds it if it is new. */
  next(key: number): Fork {
    for (let fork = this.child; fork !== undefined; fork = fork.sibling) if (fork.key === key) return fork;
    return (this.child = new Fork(key, this.child));
  }
}

/** A state of the core between two blocks. */
export interface State {
  readonly snapshot: number[];
  readonly root: Fork;
}

/** What came of running a block. */
export interface Ending {
  readonly block: Block;
  readonly state: State;
  /** How far the front end's clock moved. */
  readonly cycles: number;
  /** By its transfer. */
  readonly lostCycles: number;
  /** How many places in the address queue it took. */
  readonly targets: number;
  readonly charges: readonly Charge[];
  /** How often it has been reused in this batch. */
  runs: number;
}
