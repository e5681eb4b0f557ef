import { ICACHE } from '../memory/options';
import type { MemoryPort } from '../memory/port';
import type { Snapshot } from './snapshot';

/** The I$ as fetch sees it: one request at a time, answered in the next cycle on a hit. */
export class ICache {
  /** Of the request in hand. */
  address = 0;
  sentAt = 0;
  /** The last cycle in which a miss keeps it from taking a request. */
  busyUntil = 0;
  /** Cycles lost to page walks, since the reader last cleared this. */
  walkCycles = 0;
  /** When the request in hand is answered; 0 if there is none. */
  private answerAt = 0;

  constructor(private readonly port: MemoryPort) {}

  request(address: number, cycle: number): void {
    this.address = address;
    this.sentAt = cycle;
    this.answerAt = cycle + 1;
  }

  /** Whether a word comes out in this cycle. */
  answers(cycle: number): boolean {
    if (this.answerAt !== cycle || (!this.port.perfect && !this.arrives(cycle))) return false;
    this.answerAt = 0;
    return true;
  }

  /** Drops the request in hand. A miss already sent to memory is waited for, and its line is not kept. */
  kill(cycle: number): void {
    if (!this.port.perfect && this.answerAt === cycle && cycle === this.sentAt + 1) this.lookUp(cycle, true);
    this.answerAt = 0;
  }

  /** After `fence.i`: clears one set a cycle, with a cycle to begin. An I$ that always hits does so too. */
  sweep(commit: number): void {
    const { size, ways, line } = this.port.cache?.config ?? ICACHE;
    // The next fetch is sure to miss. A modelled cache finds that out for itself.
    const refill = this.port.cache ? 0 : ICACHE.miss;
    this.busyUntil = commit + 1 + size / ways / line + refill;
  }

  exchange(state: Snapshot): void {
    this.address = state.address(this.address);
    this.sentAt = state.cycle(this.sentAt);
    this.answerAt = state.deadline(this.answerAt);
    this.busyUntil = state.deadline(this.busyUntil);
  }

  private arrives(cycle: number): boolean {
    if (cycle === this.sentAt + 1) this.lookUp(cycle, false);
    else this.port.refill();
    return this.answerAt === cycle;
  }

  private lookUp(cycle: number, killed: boolean): void {
    this.port.lookUp(this.address);
    const { missCycles } = this.port;
    // A walk writes the TLB, which is read in the next cycle.
    const walkCycles = this.port.walkCycles > 0 ? this.port.walkCycles + 1 : 0;
    if (walkCycles + missCycles === 0) return;
    this.walkCycles += walkCycles;
    this.answerAt = cycle + walkCycles + (killed ? 0 : missCycles);
    // Only with a hit does it take the next request in the cycle of its answer.
    this.busyUntil = killed || missCycles > 0 ? this.answerAt : this.answerAt - 1;
  }
}
