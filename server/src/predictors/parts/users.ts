import type { Probe } from '../predictor';

const NO_BRANCH = 0.5;

/** Remembers which branches wrote each entry of a table last. It is bookkeeping, not hardware. */
export class Users {
  private readonly depth: number;
  /** Addresses plus 1, so that a new array means "nobody" and costs no memory until it is written. */
  private readonly latest: Float64Array;
  private readonly earlier: Float64Array;

  constructor(size: number) {
    this.depth = size <= 65_536 ? 3 : 1;
    this.latest = new Float64Array(size);
    this.earlier = new Float64Array(size * this.depth);
  }

  note(index: number, pc: number): void {
    if (this.latest[index] !== pc + 1) this.moveToFront(index, pc + 1);
  }

  noteAll(indexes: Int32Array, pc: Float64Array, count: number): void {
    const { latest } = this;
    for (let i = 0; i < count; i++) {
      while (i < count && latest[indexes[i]] === pc[i] + 1) i++;
      if (i < count) this.moveToFront(indexes[i], pc[i] + 1);
    }
  }

  /** Marks an entry as written, though by no branch. */
  claim(index: number): void {
    if (this.latest[index] === 0) this.latest[index] = NO_BRANCH;
  }

  isUsed(index: number): boolean {
    return this.latest[index] !== 0;
  }

  of(index: number): number[] {
    const all = [this.latest[index], ...this.earlier.subarray(index * this.depth, (index + 1) * this.depth)];
    return all.filter((user) => user !== 0 && user !== NO_BRANCH).map((user) => user - 1);
  }

  /** Names the latest user other than `pc`. */
  probe(table: string, index: number, pc: number, probe: Probe): void {
    const other = this.latest[index] === pc + 1 ? this.earlier[index * this.depth] : this.latest[index];
    if (other !== 0) probe.suspect(other - 1, table, index);
  }

  private moveToFront(index: number, user: number): void {
    const { earlier, depth } = this;
    let moving = this.latest[index];
    this.latest[index] = user;
    for (let at = index * depth; at < (index + 1) * depth && moving !== user; at++) {
      const displaced = earlier[at];
      earlier[at] = moving;
      moving = displaced;
    }
  }
}
