import { BATCH_CAPACITY } from '../machine/batch';
import type { Branches } from '../predictors/fast/bulk';

/** A whole batch fits, so a pipeline need not ask whether it is full. */
const CAPACITY = BATCH_CAPACITY;

/**
 * Consecutive transfers that only a wrong direction can spoil: each jump among them is correct, and each branch is
 * a mispredict exactly if `predicted` differs from `taken`. Most transfers are such. Held in columns, they go
 * through the predictor, the tally and the shadows in one tight loop each, several times faster than one by one.
 */
export class Streak implements Branches {
  /** Its conditional branches, in order. */
  count = 0;
  readonly site = new Int32Array(CAPACITY);
  readonly pc = new Float64Array(CAPACITY);
  readonly target = new Float64Array(CAPACITY);
  readonly taken = new Uint8Array(CAPACITY);
  readonly index = new Int32Array(CAPACITY);
  readonly predicted = new Uint8Array(CAPACITY);
  /** Its other transfers, in order. Nothing depends on how they fall among the branches. */
  jumps = 0;
  readonly jumpSite = new Int32Array(CAPACITY);
  readonly jumpTarget = new Float64Array(CAPACITY);
  /** The site of the last transfer of either sort. */
  latestSite = -1;

  get isEmpty(): boolean {
    return this.count + this.jumps === 0;
  }

  get isFull(): boolean {
    return this.count + this.jumps === CAPACITY;
  }

  addBranch(site: number, pc: number, target: number, taken: number): void {
    const row = this.count++;
    this.site[row] = this.latestSite = site;
    this.pc[row] = pc;
    this.target[row] = target;
    this.taken[row] = taken;
  }

  /** Fills an empty streak with branches from row `from` of these columns. Returns how many fitted. */
  copyBranches(sites: Int32Array, columns: Pick<Branches, 'pc' | 'target' | 'taken'>, from: number): number {
    const to = Math.min(sites.length, from + CAPACITY);
    this.site.set(sites.subarray(from, to));
    this.pc.set(columns.pc.subarray(from, to));
    this.target.set(columns.target.subarray(from, to));
    this.taken.set(columns.taken.subarray(from, to));
    this.latestSite = sites[to - 1];
    return (this.count = to - from);
  }

  addJump(site: number, target: number): void {
    const row = this.jumps++;
    this.jumpSite[row] = this.latestSite = site;
    this.jumpTarget[row] = target;
  }

  clear(): void {
    this.count = this.jumps = 0;
  }
}
