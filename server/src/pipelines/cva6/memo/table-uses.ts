import { FetchEntry, type TablePort } from '../branch-prediction';
import { type Fork, NO_TARGET } from './tree';

/** One call on a `TablePort`, kept so that it can be made again. Its cycles count from its block's start. */
export interface TableUse {
  /** Makes the call, and returns the key of the answer. */
  make(tables: TablePort, base: number): number;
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
    const use = this.once(new LookUp(copyOf(entry), cycle - this.base, unsure));
    Object.assign(entry, use.entry);
    if (!unsure) this.predicted = use.entry;
    this.fork = this.fork.next(keyOf(entry));
  }

  moveStack(pops: boolean, pushed: number, caller: number): void {
    this.once(new MoveStack(pops, pushed, caller));
    this.fork = this.fork.next(NO_TARGET);
  }

  resolve(entry: FetchEntry, execute: number, commit: number): void {
    this.once(new Resolve(this.predicted ?? copyOf(entry), execute - this.base, commit - this.base));
    this.fork = this.fork.next(NO_TARGET);
  }

  private once<Use extends TableUse>(use: Use): Use {
    // The way to a fork decides what happens there, so its use is of the same kind.
    if (this.fork.use) return this.fork.use as Use;
    use.make(this.tables, this.base);
    return (this.fork.use = use);
  }
}

class LookUp implements TableUse {
  constructor(
    /** It holds the latest answer. */
    readonly entry: FetchEntry,
    private readonly cycle: number,
    private readonly unsure: boolean,
  ) {}

  make(tables: TablePort, base: number): number {
    tables.lookUp(this.entry, base + this.cycle, this.unsure);
    return keyOf(this.entry);
  }
}

class MoveStack implements TableUse {
  constructor(
    private readonly pops: boolean,
    private readonly pushed: number,
    private readonly caller: number,
  ) {}

  make(tables: TablePort): number {
    tables.moveStack(this.pops, this.pushed, this.caller);
    return NO_TARGET;
  }
}

class Resolve implements TableUse {
  constructor(
    private readonly entry: FetchEntry,
    private readonly execute: number,
    private readonly commit: number,
  ) {}

  make(tables: TablePort, base: number): number {
    tables.resolve(this.entry, base + this.execute, base + this.commit);
    return NO_TARGET;
  }
}

function keyOf({ target }: FetchEntry): number {
  return Number.isNaN(target) ? NO_TARGET : target;
}

function copyOf(entry: FetchEntry): FetchEntry {
  return Object.assign(new FetchEntry(), entry);
}
