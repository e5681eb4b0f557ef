import type { MemoryPort } from '../memory/port';
import type { Snapshot } from './snapshot';
import type { StoreBuffer } from './store-buffer';

/** What a TLB miss adds to its walk: the access is given up, and tried again once the TLB holds the page. */
const RETRY_CYCLES = { load: 3, store: 2 };

/** The LSU: a two-entry input queue, whose head goes to the load unit or the store unit. */
export class LoadStoreUnit {
  /** When the latest access reached the head of the input queue, and when it left. */
  headAt = 0;
  leftAt = 0;
  /** How long the store queues kept it at the head. */
  heldCycles = 0;
  /**
   * The latest unbroken stretch that memory added to a result's wait: from `start`, page walks up to
   * `walkEnd`, then cache misses up to `end`.
   */
  readonly delay = { site: 0, start: 0, walkEnd: 0, end: 0 };
  private issuedAt = 0;
  private earlierLeftAt = 0;
  private cacheFreeAt = 0;

  constructor(
    private readonly stores: StoreBuffer,
    readonly port: MemoryPort,
  ) {}

  /**
   * The first cycle from `cycle` on that starts with the input queue empty. An access shows there only two
   * cycles after it issues, so one more can slip in behind an access that is about to wait.
   */
  readyFrom(cycle: number): number {
    const ready = Math.max(cycle, this.earlierLeftAt + 1);
    return ready > this.issuedAt + 1 ? Math.max(ready, this.leftAt + 1) : ready;
  }

  /** Returns the write-back cycle. */
  load(site: number, issue: number, address: number): number {
    const head = this.enqueue(issue);
    // There is no forwarding: the load asks again in the cycle after the first without a match.
    const match = this.stores.matchesUntil(address);
    this.heldCycles = match >= head ? match + 2 - head : 0;
    this.leftAt = Math.max(head + this.heldCycles, this.cacheFreeAt);
    const hit = this.leftAt + 2;
    return this.port.perfect ? hit : this.access(site, address, false, hit);
  }

  /** Returns the write-back cycle. */
  store(site: number, issue: number, address: number): number {
    return this.leaveAsStore(site, this.enqueue(issue), address);
  }

  /** Returns the write-back cycle. It goes the way of a store, but never in the cycle after one. */
  atomic(site: number, issue: number, address: number): number {
    const head = this.enqueue(issue);
    const first = head === this.stores.latestWriteBack ? head + 1 : head;
    const writeBack = this.leaveAsStore(site, first, address);
    // It is carried out in memory, and the D$ drops the whole set that might hold a stale copy.
    this.port.invalidateSet();
    return writeBack;
  }

  exchange(state: Snapshot): void {
    this.issuedAt = state.deadline(this.issuedAt);
    this.leftAt = state.deadline(this.leftAt);
    this.earlierLeftAt = state.deadline(this.earlierLeftAt);
  }

  private enqueue(issue: number): number {
    this.issuedAt = issue;
    this.earlierLeftAt = this.leftAt;
    return (this.headAt = Math.max(issue, this.leftAt) + 1);
  }

  private leaveAsStore(site: number, first: number, address: number): number {
    let cycle = first;
    // A store that finds no room waits until there is some, and tries afresh a cycle later.
    while (!this.stores.ready(cycle)) {
      do cycle++;
      while (!this.stores.ready(cycle));
      cycle++;
    }
    this.heldCycles = cycle - this.headAt;
    this.leftAt = cycle;
    return this.port.perfect ? cycle + 1 : this.access(site, address, true, cycle + 1);
  }

  /** Returns the write-back cycle, which on a hit is `hit`. */
  private access(site: number, address: number, store: boolean, hit: number): number {
    const { port } = this;
    if (port.access(address, store) === 0) return hit;
    if (port.walkCycles > 0) port.walkCycles += store ? RETRY_CYCLES.store : RETRY_CYCLES.load;
    const { walkCycles, missCycles } = port;
    this.leftAt += walkCycles;
    // The D$ serves one miss at a time, and takes a request again in the cycle after the data.
    if (missCycles > 0) this.cacheFreeAt = this.leftAt + missCycles + 2;
    const { delay } = this;
    if (hit > delay.end + 2) delay.start = delay.walkEnd = hit;
    delay.site = site;
    delay.walkEnd += walkCycles;
    delay.end = hit + walkCycles + missCycles;
    return delay.end;
  }
}
