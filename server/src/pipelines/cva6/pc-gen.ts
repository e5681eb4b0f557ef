import type { Snapshot } from './snapshot';

/** What may choose the next PC, weakest first. */
export const enum PcSource {
  Sequential,
  Prediction,
  Replay,
  Mispredict,
  TrapReturn,
  Trap,
  CommitFlush,
}

/** Next-PC selection. */
export class PcGen {
  /** The strongest request of this cycle. */
  source = PcSource.Sequential;

  constructor(private npc: number) {}

  steer(source: PcSource, address: number): void {
    if (source < this.source) return;
    this.source = source;
    this.npc = address;
  }

  /** Returns the address to fetch, and moves on to the next word. Until it is sent, an address is kept. */
  send(): number {
    const address = this.npc;
    this.npc = address + 4 - (address & 3);
    return address;
  }

  endCycle(): void {
    this.source = PcSource.Sequential;
  }

  exchange(state: Snapshot): void {
    this.source = state.integer(this.source);
    this.npc = state.address(this.npc);
  }
}
