import type { Table } from '../predictor';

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

  /** Marks an entry as written, though by no branch. */
  claim(index: number): void {
    if (this.latest[index] === 0) this.latest[index] = NO_BRANCH;
  }

  of(index: number): number[] {
    const all = [this.latest[index], ...this.earlier.subarray(index * this.depth, (index + 1) * this.depth)];
    return all.filter((user) => user !== 0 && user !== NO_BRANCH).map((user) => user - 1);
  }

  /** Its share of a `Table`. */
  shown(): Pick<Table, 'users' | 'isUsed'> {
    return { users: (index) => this.of(index), isUsed: (index) => this.latest[index] !== 0 };
  }

  /** The latest user other than `pc`, or NaN. */
  rivalOf(index: number, pc: number): number {
    const other = this.latest[index] === pc + 1 ? this.earlier[index * this.depth] : this.latest[index];
    return other === 0 ? NaN : other - 1;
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
