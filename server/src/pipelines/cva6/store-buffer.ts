import { cycleTable, type Snapshot } from './snapshot';

/** From a store's commit until the write buffer sends it to memory. */
const SEND_CYCLES = 2;
/** From a store's commit until memory has acknowledged it and the write buffer is empty. */
const DRAIN_CYCLES = 7;
/** Of a ring that holds both queues, and a block's stores besides. */
const MASK = 255;

/** The speculative and the committed store queue. The committed one passes a store on every cycle. */
export class StoreBuffer {
  /** How many stores there have been. */
  count = 0;
  /** The first cycle in which no store is pending, as a fence requires. */
  drainedAt = 0;
  /** By store. It holds a place in the speculative queue after its write-back and through its commit. */
  private readonly writeBacks = cycleTable(MASK + 1);
  private readonly commits = cycleTable(MASK + 1);
  private readonly offsets = new Uint16Array(MASK + 1);
  /** How many of the latest stores can be in either queue. */
  private readonly reach: number;

  constructor(private readonly entries: number) {
    this.reach = entries + 1;
  }

  /** The place in the speculative queue of the latest store. */
  get newest(): number {
    return (this.count - 1) % this.entries;
  }

  get latestWriteBack(): number {
    return this.writeBacks[(this.count - 1) & MASK];
  }

  /** Whether a store may set out in this cycle. One place is kept for the store that may be on its way. */
  ready(cycle: number): boolean {
    const { writeBacks, commits } = this;
    let held = 0;
    for (let age = 1; age <= this.entries; age++) {
      const store = (this.count - age) & MASK;
      if (commits[store] === cycle) return true;
      if (commits[store] < cycle) break;
      if (writeBacks[store] < cycle) held++;
    }
    return held < this.entries - 1;
  }

  /** The cycle in which the D$ takes an atomic that is the oldest instruction from `cycle` on. */
  admitsAtomic(cycle: number): number {
    if (cycle >= this.drainedAt) return cycle;
    // The D$ takes a cycle to start draining, which holds up a store not yet sent, and a cycle to stop.
    const unsent = cycle <= this.drainedAt - DRAIN_CYCLES + SEND_CYCLES;
    return this.drainedAt + (unsent ? 2 : 1);
  }

  /** The last cycle in which a load from this address matches a store. */
  matchesUntil(address: number): number {
    const age = this.matchAge(address, this.count);
    return age === 0 ? 0 : this.commits[(this.count - age) & MASK] + 1;
  }

  /** How many stores back, from store number `next`, the latest one is that a load matches; else 0. */
  matchAge(address: number, next: number): number {
    const offset = offsetOf(address);
    for (let age = 1; age <= this.reach; age++) if (this.offsets[(next - age) & MASK] === offset) return age;
    return 0;
  }

  /** Gives store number `store` its address, which may be ahead of its time. */
  address(store: number, address: number): void {
    this.offsets[store & MASK] = offsetOf(address);
  }

  enter(address: number, writeBack: number, commit: number): void {
    this.address(this.count, address);
    this.writeBacks[this.count & MASK] = writeBack;
    this.commits[this.count++ & MASK] = commit;
    this.drainedAt = commit + DRAIN_CYCLES;
  }

  exchange(state: Snapshot): void {
    this.drainedAt = state.deadline(this.drainedAt);
    state.deadlines(this.writeBacks, this.count, this.reach);
    state.deadlines(this.commits, this.count, this.reach);
  }
}

/** A load is held against a store by address bits 11 to 3 alone. */
function offsetOf(address: number): number {
  return (address >> 3) & 511;
}
