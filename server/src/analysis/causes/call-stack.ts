import { grown } from '../../base/arrays';
import { SiteFlag, type Sites } from '../../machine/sites';
import type { Ras } from '../../predictors/targets/ras-stack';
import type { Branch } from './branch';

/** The deepest calls that are remembered. A power of two. */
const DEPTH = 1 << 18;

/** Two shadows of the RAS: one that is deep enough, and a copy that no wrong path disturbs. */
export class CallStack {
  deepest = 0;
  private depth = 0;
  /** Calls below this depth have been overwritten. */
  private floor = 0;
  private addresses = new Float64Array(16);
  private latestJump: Branch | undefined = undefined;
  private latestTarget = 0;

  constructor(
    readonly undisturbed: Ras,
    private readonly sites: Sites,
  ) {}

  /** Whether a return to `target` pairs with its call. One too deep to tell is taken to. */
  pairs(target: number): boolean {
    this.settle();
    return (
      this.depth > 0 && (this.depth <= this.floor || this.addresses[(this.depth - 1) % DEPTH] === target)
    );
  }

  /** Takes every transfer but conditional branches. */
  follow(branch: Branch, site: number, target: number): void {
    this.settle();
    const flags = this.sites.flags[site];
    if (flags & SiteFlag.Pop) this.pop();
    else {
      this.latestJump = branch;
      this.latestTarget = target;
    }
    if (flags & SiteFlag.Push) this.push(branch.pc + this.sites.length[site], branch.pc);
  }

  /** A library stub returns unobserved. Its site may be unknown when it is called, so this waits until now. */
  private settle(): void {
    const { latestJump: jump, latestTarget: target, sites } = this;
    if (!jump) return;
    this.latestJump = undefined;
    if (jump.checkedTarget !== target) {
      const site = sites.find(target);
      jump.checkedTarget = target;
      jump.entersLibrary = site >= 0 && (sites.flags[site] & SiteFlag.Library) !== 0;
    }
    if (jump.entersLibrary) this.pop();
  }

  private push(address: number, caller: number): void {
    if (this.depth === this.addresses.length && this.depth < DEPTH) {
      this.addresses = grown(this.addresses, this.depth + 1);
    }
    this.addresses[this.depth++ & (DEPTH - 1)] = address;
    this.floor = Math.max(Math.min(this.floor, this.depth - 1), this.depth - DEPTH);
    this.deepest = Math.max(this.deepest, this.depth);
    this.undisturbed.push(address, caller);
  }

  private pop(): void {
    if (this.depth > 0) this.depth--;
    this.undisturbed.pop();
  }
}
