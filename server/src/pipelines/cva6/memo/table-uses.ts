import { FetchEntry, type TablePort } from '../branch-prediction';
import { type Fork, NO_TARGET } from './tree';

/**
 * One call on a `TablePort`, kept so that it can be made again. Its cycles count from its block's start, and
 * its entry holds the latest answer.
 */
export type TableUse =
  | { call: 'lookUp'; entry: FetchEntry; cycle: number; unsure: boolean }
  | { call: 'moveStack'; pops: boolean; pushed: number; caller: number }
  | { call: 'resolve'; entry: FetchEntry; execute: number; commit: number };

/** Makes the call, and returns the key of the answer. */
export function make(use: TableUse, tables: TablePort, base: number): number {
  if (use.call === 'lookUp') {
    tables.lookUp(use.entry, base + use.cycle, use.unsure);
    return keyOf(use.entry);
  }
  if (use.call === 'resolve') tables.resolve(use.entry, base + use.execute, base + use.commit);
  else tables.moveStack(use.pops, use.pushed, use.caller);
  return NO_TARGET;
}

/**
 * Stands in for the tables while the core times a block, and adds each call to a tree. A call that the tree
 * already holds has just been made, on the way to the new branch, so it is not made twice.
 */
export class TableRecorder implements TablePort {
  /** The prediction for the transfer on the right path. */
  private predicted: FetchEntry | undefined = undefined;

  constructor(
    private readonly tables: TablePort,
    private readonly base: number,
    public fork: Fork,
  ) {}

  lookUp(entry: FetchEntry, cycle: number, unsure: boolean): void {
    const use = this.once({ call: 'lookUp', entry: copyOf(entry), cycle: cycle - this.base, unsure });
    Object.assign(entry, use.entry);
    if (!unsure) this.predicted = use.entry;
    this.fork = this.fork.next(keyOf(entry));
  }

  moveStack(pops: boolean, pushed: number, caller: number): void {
    this.once({ call: 'moveStack', pops, pushed, caller });
    this.fork = this.fork.next(NO_TARGET);
  }

  resolve(entry: FetchEntry, execute: number, commit: number): void {
    const { base, predicted = copyOf(entry) } = this;
    this.once({ call: 'resolve', entry: predicted, execute: execute - base, commit: commit - base });
    this.fork = this.fork.next(NO_TARGET);
  }

  private once<Use extends TableUse>(use: Use): Use {
    // The way to a fork decides what happens there, so its use is of the same kind.
    if (this.fork.use) return this.fork.use as Use;
    make(use, this.tables, this.base);
    this.fork.use = use;
    return use;
  }
}

function keyOf({ target }: FetchEntry): number {
  return Number.isNaN(target) ? NO_TARGET : target;
}

function copyOf(entry: FetchEntry): FetchEntry {
  return Object.assign(new FetchEntry(), entry);
}
