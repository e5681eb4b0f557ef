import { ICACHE } from '../memory/options';
import type { MemoryPort } from '../memory/port';

/** The I$ as fetch sees it: one request at a time, answered in the next cycle on a hit. */
export class ICache {
  /** Of the request in hand. */
  address = 0;
  sentAt = 0;
  /** The last cycle in which a miss keeps it from taking a request. */
  busyUntil = -Infinity;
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

  /** Whether a word comes out in this cycle. `kill` drops the request in hand. */
  answers(cycle: number, kill: boolean): boolean {
    if (this.answerAt === 0) return false;
    if (!this.port.perfect && cycle === this.sentAt + 1) this.lookUp(cycle, kill);
    if (!kill && cycle < this.answerAt) return false;
    this.answerAt = 0;
    if (!kill) this.port.refill();
    return !kill;
  }

  /** After `fence.i`: clears one set a cycle, with a cycle to begin. An I$ that always hits does so too. */
  sweep(commit: number): void {
    const { size, ways, line } = this.port.cache?.config ?? ICACHE;
    // The next fetch is sure to miss. A modelled cache finds that out for itself.
    const refill = this.port.cache ? 0 : ICACHE.miss;
    this.busyUntil = commit + 1 + size / ways / line + refill;
  }

  private lookUp(cycle: number, kill: boolean): void {
    this.port.lookUp(this.address);
    const { walkCycles, missCycles } = this.port;
    if (walkCycles + missCycles === 0) return;
    this.walkCycles += walkCycles;
    // A miss that is killed at once never goes to memory. One killed later is waited for, and not kept.
    this.answerAt = this.busyUntil = cycle + walkCycles + (kill ? 0 : missCycles);
  }
}
