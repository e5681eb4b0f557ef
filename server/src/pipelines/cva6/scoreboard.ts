import { cycleTable } from './cycles';

const REGISTERS = 64;

/** The instructions between issue and commit, and the registers that they will write. */
export class Scoreboard {
  /** The transaction id of the next instruction: its place in the ring. */
  nextId = 0;
  /** By register, for its latest writer: the first cycle in which a reader can issue. */
  readonly readableAt = cycleTable(REGISTERS);
  /** By register: the cycle in which its latest writer commits. */
  readonly committedAt = cycleTable(REGISTERS);
  /** By register: the site of its latest writer. */
  readonly writer = new Int32Array(REGISTERS);
  /** By transaction id. */
  private readonly commits: number[];

  constructor(entries: number) {
    this.commits = cycleTable(entries);
  }

  /** The first cycle that starts with a free entry. */
  get freeAt(): number {
    return this.commits[this.nextId] + 1;
  }

  enter(site: number, rd: number, readable: number, commit: number): void {
    this.commits[this.nextId] = commit;
    if (++this.nextId === this.commits.length) this.nextId = 0;
    if (rd === 0) return;
    this.readableAt[rd] = readable;
    this.committedAt[rd] = commit;
    this.writer[rd] = site;
  }

  /** A flush at commit leaves it empty. */
  flush(): void {
    this.nextId = 0;
  }
}
