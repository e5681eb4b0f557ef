import { countWhile } from '../../base/arrays';
import { MEBIBYTE } from '../../base/numbers';
import type { SavedState } from '../../base/state';

export interface Checkpoint extends SavedState {
  readonly step: number;
  readonly position: number;
  /** Besides `bytes`: the memory pages that it does not share with the checkpoint before it. */
  pageBytes: number;
  /** All of the program's memory, which is the most that `pageBytes` can come to. */
  readonly memoryBytes: number;
}

const MAX_BYTES = 96 * MEBIBYTE;
const MAX_COUNT = 128;
/** However big they are: the start, the newest, and some to shorten the replays between. */
const MIN_COUNT = 4;
/** Steps between checkpoints: a bigger state is saved less often, so that saving stays a small share of a run. */
const SPACING = { least: 1 << 17, most: 1 << 22, perByte: 1 };
const BYTES_PER_NEAR_STEP = 1024;
/** Every stop looks some way back, so within this many steps of the present, nearer is hardly better. */
const SURROUNDINGS = 1 << 13;

/** The saved moments of one run, under a memory bound: dense near the newest, and sparser with distance. */
export class Checkpoints {
  /** By step. The first is the start of the run. */
  private list: Checkpoint[];

  constructor(
    start: Checkpoint,
    private readonly maxBytes = MAX_BYTES,
    private readonly leastSpacing = SPACING.least,
  ) {
    this.list = [start];
  }

  /** The last one for which `early` holds, else the first. Once false, `early` must stay false. */
  latest(early: (checkpoint: Checkpoint) => boolean): Checkpoint {
    return this.list[Math.max(0, countWhile(this.list, early) - 1)];
  }

  /** Whether replaying to this step costs too little to be worth a save. */
  isNear(step: number): boolean {
    const last = this.upTo(step);
    return step - last.step <= last.bytes / BYTES_PER_NEAR_STEP;
  }

  /** The last one at or before this step. */
  upTo(step: number): Checkpoint {
    return this.latest((checkpoint) => checkpoint.step <= step);
  }

  isDue(step: number): boolean {
    const last = this.upTo(step);
    const spacing = (last.bytes + last.pageBytes) * SPACING.perByte;
    return step - last.step >= Math.min(Math.max(spacing, this.leastSpacing), SPACING.most);
  }

  add(checkpoint: Checkpoint): void {
    this.list.splice(
      countWhile(this.list, ({ step }) => step < checkpoint.step),
      0,
      checkpoint,
    );
    while (this.list.length > MAX_COUNT || (this.list.length > MIN_COUNT && this.bytes > this.maxBytes)) {
      this.drop(this.leastUseful(checkpoint.step));
    }
  }

  /** Drops all from this one's step on, and keeps it instead. */
  replaceFuture(checkpoint: Checkpoint): void {
    this.list = this.list.filter(({ step }) => step < checkpoint.step);
    this.add(checkpoint);
  }

  private get bytes(): number {
    return this.list.reduce((sum, { bytes, pageBytes }) => sum + bytes + pageBytes, 0);
  }

  /** The next one may share the dropped one's pages, and so keep them alive. */
  private drop(index: number): void {
    const [{ pageBytes }] = this.list.splice(index, 1);
    const next = this.list.at(index);
    if (next) next.pageBytes = Math.min(next.pageBytes + pageBytes, next.memoryBytes);
  }

  /** The one whose loss leaves the smallest gap for its distance from the present. */
  private leastUseful(present: number): number {
    const { list } = this;
    let best = { index: 1, loss: Infinity };
    for (let index = 1; index < list.length; index++) {
      const { step } = list[index];
      // The furthest is worth its whole distance: it saves running there again.
      const gap = (list[index + 1]?.step ?? 2 * step) - list[index - 1].step;
      const loss = step === present ? Infinity : gap / (Math.abs(step - present) + SURROUNDINGS);
      if (loss < best.loss) best = { index, loss };
    }
    return best.index;
  }
}
