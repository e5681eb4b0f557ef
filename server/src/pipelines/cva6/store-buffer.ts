import { cycleTable } from './cycles';

/** A load is held against a store by address bits 11 to 3 alone. */
const OFFSETS = 512;
/** From a store's commit until memory has acknowledged it and the write buffer is empty. */
const DRAIN_CYCLES = 7;

/** The speculative and the committed store queue. The committed one passes a store on every cycle. */
export class StoreBuffer {
  /** The place in the speculative queue of the latest store. */
  newest = -1;
  /** The first cycle in which no store is pending, as a fence or an atomic requires. */
  drainedAt = 0;
  /** By place in the speculative queue, which a store holds after its write-back and through its commit. */
  private readonly writeBacks: number[];
  private readonly commits: number[];
  /** By offset: the last cycle in which a store to it is in either queue. */
  private readonly heldUntil = cycleTable(OFFSETS);

  constructor(entries: number) {
    this.writeBacks = cycleTable(entries);
    this.commits = cycleTable(entries);
  }

  /** Whether a store may set out in this cycle. One place is kept for the store that may be on its way. */
  ready(cycle: number): boolean {
    const { writeBacks, commits } = this;
    let held = 0;
    for (let slot = 0; slot < commits.length; slot++) {
      if (commits[slot] === cycle) return true;
      if (writeBacks[slot] < cycle && cycle < commits[slot]) held++;
    }
    return held < commits.length - 1;
  }

  /** The last cycle in which a load from this address matches a store. */
  matchesUntil(address: number): number {
    return this.heldUntil[offsetOf(address)];
  }

  enter(address: number, writeBack: number, commit: number): void {
    if (++this.newest === this.commits.length) this.newest = 0;
    this.writeBacks[this.newest] = writeBack;
    this.commits[this.newest] = commit;
    this.heldUntil[offsetOf(address)] = commit + 1;
    this.drainedAt = commit + DRAIN_CYCLES;
  }
}

function offsetOf(address: number): number {
  return (address >> 3) & (OFFSETS - 1);
}
