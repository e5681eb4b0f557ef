import { grown } from '../../base/arrays';
import type { Streak } from '../../pipelines/streak';
import type { Branch } from './branch';

/** The most history that a shadow reads. */
export const HISTORY_BITS = 16;
/** For that many bits, and for a ring of that many branches. An enum, since the bundler inlines no constants. */
const enum Mask {
  History = 0xffff,
  Path = 15,
}

const FIRST_RECORDS = 16;
const MOST_RECORDS = 2048;
/** Once all samples together hold this many, none grows beyond `FEW_RECORDS`. */
const BUDGET = 1 << 22;
const FEW_RECORDS = 64;

/** Paths kept for each of a branch's two outcomes, and how many records pass before one is renewed. */
export const PATHS = 4;
const PATH_PERIOD = 16;
/** The numbers of the branches before it, the latest first, and then their outcomes. */
export const PATH_WORDS = HISTORY_BITS + 1;

export const enum Mark {
  Taken = 1,
  /** Drawn from all its executions alike. */
  Typical = 2,
  /** Drawn from the misses that nothing has explained yet, which may be too rare to be among the typical. */
  Missed = 4,
}

/** Some executions of one branch, in order and spread over the whole run: all of them, until there are many. */
export class Sample {
  count = 0;
  /** Rises with every change. */
  version = 0;
  /** The local history before each execution in the low half, and the global one in the high half. */
  histories = new Int32Array(FIRST_RECORDS);
  marks = new Uint8Array(FIRST_RECORDS);
  /** How often the branch had run before each. */
  executions = new Uint32Array(FIRST_RECORDS);
  /** One execution, and one miss, in this many is drawn. */
  typicalRate = 1;
  missRate = 1;
  /** How the run came to the branch: `PATHS` that ended not taken, then `PATHS` taken. */
  paths: Int32Array | undefined = undefined;
  readonly pathCounts = [0, 0];
}

/**
 * Keeps a bounded random sample of each branch with its histories. Shadows of every length then run over
 * the sample, only for branches with unexplained misses, instead of all of them on every branch.
 */
export class Sampler {
  private history = 0;
  private readonly path = new Int32Array(HISTORY_BITS).fill(-1);
  private newest = 0;
  private records = 0;
  private seed = 1;

  /** Takes every conditional branch, after its miss has been counted off `untilMissSample`. */
  observe(branch: Branch, outcome: number): void {
    if (--branch.untilSample === 0 || branch.untilMissSample === 0) this.draw(branch, outcome);
    branch.history = withOutcome(branch.history, outcome);
    this.history = withOutcome(this.history, outcome);
    this.newest = (this.newest + 1) & Mask.Path;
    this.path[this.newest] = branch.number;
  }

  /**
   * Observes and counts a streak's rows from `start` on, while the predictor and its twin were both right, nothing
   * is drawn and nothing is new. Returns where it stopped. Most rows end here, so it keeps its state in locals.
   */
  skipUneventful(
    bySite: readonly (Branch | undefined)[],
    { count, site, taken, predicted }: Readonly<Streak>,
    guesses: Uint8Array,
    start: number,
  ): number {
    const { path } = this;
    let { history, newest } = this;
    let row = start;
    for (; row < count; row++) {
      const outcome = taken[row];
      if (((predicted[row] ^ outcome) | (guesses[row] ^ outcome)) !== 0) break;
      const branch = bySite[site[row]];
      if (branch === undefined || branch.untilSample === 1 || branch.taken < outcome) break;
      branch.untilSample--;
      branch.count(outcome);
      branch.history = withOutcome(branch.history, outcome);
      history = withOutcome(history, outcome);
      newest = (newest + 1) & Mask.Path;
      path[newest] = branch.number;
    }
    this.history = history;
    this.newest = newest;
    return row;
  }

  private draw(branch: Branch, outcome: number): void {
    const sample = (branch.sample ??= new Sample());
    let mark = 0;
    if (branch.untilSample === 0) {
      mark |= Mark.Typical;
      branch.untilSample = this.gap(sample.typicalRate);
    }
    if (branch.untilMissSample === 0) {
      mark |= Mark.Missed;
      branch.untilMissSample = this.gap(sample.missRate);
      sample.paths ??= new Int32Array(2 * PATHS * PATH_WORDS);
    }
    while (sample.count === sample.marks.length) this.makeRoom(sample);
    sample.histories[sample.count] = (this.history << HISTORY_BITS) | branch.history;
    sample.executions[sample.count] = branch.executed;
    sample.marks[sample.count++] = mark | outcome;
    sample.version++;
    if (sample.paths) this.keepPath(sample, sample.paths, outcome);
  }

  private keepPath({ pathCounts, version }: Sample, paths: Int32Array, outcome: number): void {
    if (pathCounts[outcome] >= PATHS && version % PATH_PERIOD !== 0) return;
    const at = (outcome * PATHS + (pathCounts[outcome]++ % PATHS)) * PATH_WORDS;
    for (let i = 0; i < HISTORY_BITS; i++) paths[at + i] = this.path[(this.newest - i) & Mask.Path];
    paths[at + HISTORY_BITS] = this.history;
  }

  private makeRoom(sample: Sample): void {
    if (sample.count >= (this.records < BUDGET ? MOST_RECORDS : FEW_RECORDS)) return this.thin(sample);
    const length = Math.min(4 * sample.count, MOST_RECORDS);
    this.records += length - sample.count;
    sample.histories = grown(sample.histories, length);
    sample.marks = grown(sample.marks, length);
    sample.executions = grown(sample.executions, length);
  }

  /** Drops half of the typical records, or half of the misses if those are the most. */
  private thin(sample: Sample): void {
    const { histories, marks, executions } = sample;
    let surplus = 0;
    for (const mark of marks)
      surplus += Number((mark & Mark.Typical) !== 0) - Number((mark & Mark.Missed) !== 0);
    const halved = surplus >= 0 ? Mark.Typical : Mark.Missed;
    if (halved === Mark.Typical) sample.typicalRate *= 2;
    else sample.missRate *= 2;
    sample.count = 0;
    for (let i = 0; i < marks.length; i++) {
      const mark = this.random() < 0.5 ? marks[i] : marks[i] & ~halved;
      histories[sample.count] = histories[i];
      executions[sample.count] = executions[i];
      marks[sample.count] = mark;
      if (mark & (Mark.Typical | Mark.Missed)) sample.count++;
    }
  }

  /** Uneven, so that the sample cannot fall into step with a periodic branch. */
  private gap(rate: number): number {
    return rate === 1 ? 1 : 1 + Math.floor(this.random() * (2 * rate - 1));
  }

  private random(): number {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) | 0;
    return (this.seed >>> 0) / 2 ** 32;
  }
}

function withOutcome(history: number, outcome: number): number {
  return ((history << 1) | outcome) & Mask.History;
}
