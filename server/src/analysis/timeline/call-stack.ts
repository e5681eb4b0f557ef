import { grown } from '../../base/arrays';
import { outsideState } from '../../base/state';
import { RA } from '../../isa/registers';
import type { RetiredBatch } from '../../machine/batch';
import { Kind, SiteFlag, type Sites } from '../../machine/sites';
import type { Follower } from './timeline';

/** A call, or a trap, that has not returned yet. */
export interface Call {
  /** The address of the call, or of the instruction that trapped. */
  readonly from: number;
  /** Where it went. */
  readonly entry: number;
  /** NaN for a trap. */
  readonly returnAddress: number;
}

/** Only the innermost calls are kept, since a `jal` used as a jump never returns. */
const KEPT_CALLS = 1 << 14;
/** How far down a return looks for its call. More than one call ends at once after a `longjmp`. */
const UNWIND = 256;
const FIELDS = 3;
/** `mret`, `sret` and `uret` differ only in the bits outside this mask. */
const TRAP_RETURN = { mask: ~0x30000000, bits: 0x00200073 };

/** The calls under way, from the calls and returns that really ran. No frame pointer is needed. */
export class CallStack implements Follower {
  depth = 0;
  /**
   * Of the latest batch: the depth before each of its instructions and after the last, and the address and
   * depth of the step before the batch.
   */
  readonly trail = outsideState({ depths: new Float64Array(0), previousPc: NaN, previousDepth: 0 });
  private held = 0;
  private calls = new Float64Array(0);
  private lastPc = NaN;
  private lastDepth = 0;

  /** Innermost first. */
  frames(): Call[] {
    return Array.from({ length: this.held }, (_, i) => {
      const [from, entry, returnAddress] = this.calls.subarray(this.slot(i), this.slot(i) + FIELDS);
      return { from, entry, returnAddress };
    });
  }

  follow(batch: RetiredBatch, sites: Sites): void {
    const { count, site, trap } = batch;
    const { kind, bits, flags } = sites;
    const depths = (this.trail.depths = grown(this.trail.depths, count + 1));
    this.trail.previousPc = this.lastPc;
    this.trail.previousDepth = this.lastDepth;
    for (let i = 0; i < count; i++) {
      const at = site[i];
      depths[i] = this.depth;
      if (kind[at] === Kind.None) {
        if ((bits[at] & TRAP_RETURN.mask) === TRAP_RETURN.bits) this.unwindTo(NaN);
        continue;
      }
      if (flags[at] !== 0) this.jump(sites, at, batch.value[i]);
    }
    depths[count] = this.depth;
    if (trap) this.push(trap.pc, trap.handler, NaN);
    if (count === 0 && !trap) return;
    this.lastPc = trap?.pc ?? sites.pc[site[count - 1]];
    this.lastDepth = depths[trap ? count : count - 1];
  }

  private jump(sites: Sites, site: number, indirectTarget: number): void {
    const flags = sites.flags[site];
    const target = flags & SiteFlag.Indirect ? indirectTarget : sites.target[site];
    const next = sites.pc[site] + sites.length[site];
    if (flags & SiteFlag.Pop) {
      // A jump through t0 is a return only by the RAS's hints; one through ra is meant as one.
      if (!this.unwindTo(target) && sites.rs1[site] === RA && this.held > 0 && !this.isTrap(0)) this.pop(1);
    } else if (flags === SiteFlag.Indirect && this.held > 0 && this.returnAddress(0) === target) {
      this.pop(1);
    }
    if (flags & SiteFlag.Push) this.push(sites.pc[site], target, next);
  }

  /** Ends the innermost call with this return address, and all inside it. False if there is none. */
  private unwindTo(returnAddress: number): boolean {
    for (let i = 0; i < Math.min(this.held, UNWIND); i++) {
      if (!Object.is(this.returnAddress(i), returnAddress)) continue;
      this.pop(i + 1);
      return true;
    }
    // Calls too deep to be kept still return.
    if (this.held === 0 && this.depth > 0) this.depth--;
    return false;
  }

  private push(from: number, entry: number, returnAddress: number): void {
    this.depth++;
    this.held = Math.min(this.held + 1, KEPT_CALLS);
    const slot = this.slot(0);
    this.calls = grown(this.calls, slot + FIELDS);
    this.calls[slot] = from;
    this.calls[slot + 1] = entry;
    this.calls[slot + 2] = returnAddress;
  }

  private pop(count: number): void {
    this.depth -= count;
    this.held -= count;
  }

  private isTrap(fromTop: number): boolean {
    return Number.isNaN(this.returnAddress(fromTop));
  }

  private returnAddress(fromTop: number): number {
    return this.calls[this.slot(fromTop) + 2];
  }

  private slot(fromTop: number): number {
    return ((this.depth - 1 - fromTop) % KEPT_CALLS) * FIELDS;
  }
}
