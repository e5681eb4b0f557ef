import { HISTORY_BITS, Mark, PATH_WORDS, PATHS, type Sample } from './sample';

/** A shadow predicts a branch when, once warm, it is right this often. */
const ACCURACY = 0.95;
/** So many right answers are no accident, however few of a sample's histories come twice. */
const AMPLE_ANSWERS = 32;
const AMPLE_MISSES = 8;
const FEWEST_ANSWERS = 3;

export type Regularity =
  | { readonly cause: 'pattern'; readonly bits: number; readonly period?: number }
  | {
      readonly cause: 'correlated';
      readonly bits: number;
      /** The number of the branch that it follows. */
      readonly leader?: number;
    }
  | { readonly cause: 'data' };

/**
 * Runs shadows of ever longer history over a branch's sample, local ones first. `exits` says, for not taken
 * and for taken, whether that outcome leaves a loop: such misses have a cause already.
 */
export function findRegularity(sample: Sample, exits: readonly boolean[]): Regularity {
  const trial = new Trial(sample, exits);
  for (let bits = 1; bits <= HISTORY_BITS; bits++) {
    if (trial.predicts(0, bits)) return { cause: 'pattern', bits, period: trial.period() };
  }
  for (let bits = 1; bits <= HISTORY_BITS; bits++) {
    // A shadow that reads only the oldest bit warms up at once, however much noise lies in between.
    if (trial.predicts(HISTORY_BITS + bits - 1, 1) || (bits > 1 && trial.predicts(HISTORY_BITS, bits))) {
      return { cause: 'correlated', bits, leader: findLeader(sample, bits) };
    }
  }
  return { cause: 'data' };
}

/** Whether this outcome ends a run of three or more of the other. `history` has the newest outcome in bit 0. */
export function endsRun(history: number, taken: boolean): boolean {
  return (history & 7) === (taken ? 0 : 7);
}

/**
 * The counters of the shadow on trial. Each holds two bits, then a bit that says its history came again, then
 * the number of the shadow that wrote it, so that the table need not be cleared.
 */
let counters: Int32Array | undefined;
let shadows = 0;
const MOST_SHADOWS = 1 << 20;
const SEEN_AGAIN = 4;
const SHADOW_SHIFT = 3;

class Trial {
  private readonly histories: Int32Array;
  private readonly marks: Uint8Array;
  private typical = 0;
  private misses = 0;

  constructor({ histories, marks, count }: Sample, exits: readonly boolean[]) {
    this.histories = histories;
    this.marks = marks.slice(0, count);
    for (let i = 0; i < count; i++) {
      const outcome = marks[i] & Mark.Taken;
      if (exits[outcome] && endsRun(histories[i], outcome === 1)) this.marks[i] &= ~Mark.Missed;
      if (this.marks[i] & Mark.Typical) this.typical++;
      if (this.marks[i] & Mark.Missed) this.misses++;
    }
  }

  /**
   * Whether two-bit counters, picked by `bits` bits of the histories from bit `from` up, predict the branch.
   * They must also get most of its misses right, or any heavily biased branch would pass.
   */
  predicts(from: number, bits: number): boolean {
    const { histories, marks, typical, misses } = this;
    const table = (counters ??= new Int32Array(1 << HISTORY_BITS));
    shadows = (shadows % MOST_SHADOWS) + 1;
    if (shadows === 1) table.fill(0);
    const mask = (1 << bits) - 1;
    const earlyMisses: number[] = [];
    let answers = 0;
    let wrong = 0;
    let fixed = 0;
    let unfixed = 0;
    for (let i = 0; i < marks.length; i++) {
      const mark = marks[i];
      const outcome = mark & Mark.Taken;
      const index = (histories[i] >>> from) & mask;
      const entry = table[index];
      if (entry >> SHADOW_SHIFT !== shadows) {
        table[index] = (shadows << SHADOW_SHIFT) | (1 + outcome);
        if (mark & Mark.Missed) earlyMisses.push(i);
        continue;
      }
      const error = ((entry >> 1) ^ outcome) & 1;
      if (mark & Mark.Missed) {
        fixed += 1 - error;
        unfixed += error;
        if (2 * unfixed >= misses) return false;
      }
      if (!(mark & Mark.Typical)) continue;
      answers++;
      wrong += error;
      if (wrong > (1 - ACCURACY) * typical) return false;
      const moved = (entry & 3) + 2 * outcome - 1;
      table[index] = (entry & ~3) | SEEN_AGAIN | (moved - (moved >> 2));
    }
    // A miss that came before the shadow was warm is judged by what the shadow learnt afterwards.
    for (const i of earlyMisses) {
      const entry = table[(histories[i] >>> from) & mask];
      if (!(entry & SEEN_AGAIN)) continue;
      if (((entry >> 1) ^ marks[i]) & 1) unfixed++;
      else fixed++;
    }
    const warm = answers >= Math.min(AMPLE_ANSWERS, Math.max(FEWEST_ANSWERS, typical / 2));
    const helps = 2 * fixed > misses || (fixed >= AMPLE_MISSES && fixed >= ACCURACY * (fixed + unfixed));
    return warm && helps && answers - wrong >= ACCURACY * answers;
  }

  /** The fewest executions after which the branch repeats itself, if the history is long enough to show it. */
  period(): number | undefined {
    const { histories, marks } = this;
    for (let period = 1; period <= Math.min(HISTORY_BITS, marks.length / 2); period++) {
      let differences = 0;
      // The first records look back to before the branch began.
      for (let i = period; i < marks.length; i++)
        differences += ((histories[i] >> (period - 1)) ^ marks[i]) & 1;
      if (differences <= (period === 1 ? 0 : (marks.length - period) / 100)) return period;
    }
    return undefined;
  }
}

/**
 * The oldest bit that the shadow needs is the outcome of the branch that this one follows. Where paths differ
 * in length several branches take that place, and the one whose outcome best tracks this one's is named.
 */
function findLeader({ paths, pathCounts }: Sample, depth: number): number | undefined {
  const kept = pathCounts.flatMap((count, outcome) =>
    Array.from({ length: Math.min(count, PATHS) }, (_, i) => {
      const at = (outcome * PATHS + i) * PATH_WORDS;
      const path = paths?.subarray(at, at + PATH_WORDS) ?? [];
      return { outcome, branches: [...path.slice(0, depth)], outcomes: path[HISTORY_BITS] };
    }),
  );
  const score = (leader: number): number => {
    let agreement = 0;
    let appearances = 0;
    for (const { outcome, branches, outcomes } of kept) {
      const at = branches.lastIndexOf(leader);
      if (at >= 0) agreement += ((outcomes >> at) & 1) === outcome ? 1 : -1;
      if (at === depth - 1) appearances++;
    }
    return Math.abs(agreement) * (kept.length + 1) + appearances;
  };
  const candidates = kept.map(({ branches }) => branches[depth - 1]).filter((leader) => leader >= 0);
  return candidates.sort((a, b) => score(b) - score(a)).at(0);
}
