import { cycleTable, type Snapshot } from './snapshot';

/** Of a ring that is longer than any FIFO. */
const MASK = 63;

/**
 * The queue between scan and decode. Instructions go into two FIFOs in turn, which behave as one, and a
 * predicted target takes a place in a third.
 */
export class InstructionQueue {
  readonly instructions: Fifo;
  readonly addresses: Fifo;

  constructor(instructions: number, addresses: number) {
    this.instructions = new Fifo(instructions);
    this.addresses = new Fifo(addresses);
  }

  /** Whether a fetch may be sent in the cycle that now starts: none of the three FIFOs is full. */
  ready(cycle: number): boolean {
    return cycle > this.instructions.nearlyFullUntil && cycle > this.addresses.fullUntil;
  }

  flush(): void {
    this.instructions.flush();
    this.addresses.flush();
  }
}

/** A FIFO whose entries are the cycles in which they leave. A place freed in one cycle is usable in the next. */
class Fifo {
  /** The last cycle in which it has no room, and the last in which it has room for one entry at most. */
  fullUntil = 0;
  nearlyFullUntil = 0;
  /** How many entries it has taken since it was flushed. */
  count = 0;
  private readonly leaves = cycleTable(MASK + 1);

  constructor(private readonly size: number) {}

  /** The place of the latest entry. */
  get newest(): number {
    return (this.count - 1) % this.size;
  }

  push(cycle: number): void {
    const { leaves } = this;
    leaves[this.count & MASK] = cycle;
    const oldest = ++this.count - this.size;
    this.fullUntil = leaves[oldest & MASK];
    this.nearlyFullUntil = leaves[(oldest + 1) & MASK];
  }

  /** The cycles left in the ring will be past by the time that anything is fetched again. */
  flush(): void {
    this.count = this.fullUntil = this.nearlyFullUntil = 0;
  }

  exchange(state: Snapshot): void {
    this.fullUntil = state.deadline(this.fullUntil);
    this.nearlyFullUntil = state.deadline(this.nearlyFullUntil);
    state.deadlines(this.leaves, this.count, this.size);
  }
}
