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
  private requested = 0;

  constructor(private npc: number) {}

  steer(source: PcSource, address: number): void {
    if (source < this.source) return;
    this.source = source;
    this.requested = address;
  }

  /**
   * Ends the cycle, and returns the address that it offers the I$. A prediction goes out at once; anything
   * stronger only loads the register, so its fetch leaves a cycle later.
   */
  select(sent: boolean): number {
    const address = this.source === PcSource.Sequential ? this.npc : this.requested;
    this.npc = sent ? address - (address & 3) + 4 : address;
    this.source = PcSource.Sequential;
    return address;
  }
}
