import type { Table } from '../predictor';

const NO_BRANCH = 0.5;

/** Remembers which branches wrote each entry of a table last. It is bookkeeping, not hardware. */
export class Users {
  private readonly depth: number;
  /** For each entry, the latest first: addresses plus 1, so that 0 means nobody and a new array costs no memory. */
  private readonly users: Float64Array;

  constructor(size: number) {
    this.depth = size <= 65_536 ? 4 : 2;
    this.users = new Float64Array(size * this.depth);
  }

  note(index: number, pc: number): void {
    const { users, depth } = this;
    let at = index * depth;
    while (users[at] !== pc + 1 && at < (index + 1) * depth - 1) at++;
    for (; at > index * depth; at--) users[at] = users[at - 1];
    users[at] = pc + 1;
  }

  /** Marks an entry as written, though by no branch. */
  claim(index: number): void {
    this.users[index * this.depth] ||= NO_BRANCH;
  }

  of(index: number): number[] {
    const all = [...this.users.subarray(index * this.depth, (index + 1) * this.depth)];
    return all.filter((user) => user !== 0 && user !== NO_BRANCH).map((user) => user - 1);
  }

  /** Its share of a `Table`. */
  shown(): Pick<Table, 'users' | 'isUsed'> {
    return { users: (index) => this.of(index), isUsed: (index) => this.users[index * this.depth] !== 0 };
  }

  /** The latest user other than `pc`, or NaN. */
  rivalOf(index: number, pc: number): number {
    const at = index * this.depth;
    return (this.users[this.users[at] === pc + 1 ? at + 1 : at] || NaN) - 1;
  }
}
