import { cycleTable, type Snapshot } from './snapshot';

const REGISTERS = 64;
/** Of a ring that is as long as the largest scoreboard. */
const MASK = 63;

/** The instructions between issue and commit, and the registers that they will write. */
export class Scoreboard {
  /** How many instructions have entered since it was flushed. */
  count = 0;
  /** By register, for its latest writer: the first cycle in which a reader can issue. */
  readonly readableAt = cycleTable(REGISTERS);
  /** By register: the cycle in which its latest writer commits. */
  readonly committedAt = cycleTable(REGISTERS);
  /** By register: the site of its latest writer. */
  readonly writer = new Int32Array(REGISTERS);
  /** Of the latest instructions. */
  private readonly commits = cycleTable(MASK + 1);

  constructor(private readonly entries: number) {}

  /** The transaction id of the latest instruction: its place in the scoreboard. */
  get newest(): number {
    return (this.count - 1) % this.entries;
  }

  /** The first cycle that starts with a free entry. */
  get freeAt(): number {
    return this.commits[(this.count - this.entries) & MASK] + 1;
  }

  enter(site: number, rd: number, readable: number, commit: number): void {
    this.commits[this.count++ & MASK] = commit;
    if (rd === 0) return;
    this.readableAt[rd] = readable;
    this.committedAt[rd] = commit;
    this.writer[rd] = site;
  }

  /** A flush at commit leaves it empty. */
  flush(): void {
    this.count = 0;
  }

  exchange(state: Snapshot): void {
    const { commits, committedAt, readableAt, writer } = this;
    state.deadlines(commits, this.count, this.entries);
    for (let register = 1; register < REGISTERS; register++) {
      committedAt[register] = state.deadline(committedAt[register]);
      const pending = committedAt[register] !== 0;
      readableAt[register] = pending ? state.deadline(readableAt[register]) : 0;
      if (pending) writer[register] = state.integer(writer[register]);
    }
  }
}
