import { HISTORY_BITS, Mark, type Sample } from './sample';

/** A shadow predicts a branch when, once warm, it is right this often. */
export const ACCURACY = 0.95;
/** It foresees the misses when it is right on more than this share of them. */
const FORESIGHT = 2 / 3;
/** So many right answers, or foreseen misses, are no accident, however few histories come twice in a sample. */
const AMPLE_ANSWERS = 32;
const AMPLE_MISSES = 8;
const FEWEST_ANSWERS = 3;

/** How a shadow that predicts a branch did. */
export interface Score {
  readonly accuracy: number;
  /** It also gets most of the real predictor's misses right. On a heavily biased branch it need not. */
  readonly foreseesMisses: boolean;
}

/** Above an entry's two-bit counter: its history has come, and has come again. */
const SEEN = 4;
const SEEN_AGAIN = 8;
/** Each shadow clears what it needs of it, so it carries nothing over. */
const table = new Uint8Array(1 << HISTORY_BITS);

/** Runs shadows over one branch's sample. Each is a table of two-bit counters that only this branch uses. */
export class Shadows {
  private readonly marks: Uint8Array;
  private readonly typical: number;
  private readonly missed: number;

  /** `exits` says, for not taken and for taken, whether that leaves a loop: such misses have a cause already. */
  constructor(
    private readonly sample: Sample,
    exits: readonly boolean[],
  ) {
    const marks = (this.marks = sample.marks.slice(0, sample.count));
    let [typical, missed] = [0, 0];
    for (let i = 0; i < marks.length; i++) {
      const outcome = marks[i] & Mark.Taken;
      if (exits[outcome] && endsRun(sample.histories[i], outcome)) marks[i] &= ~Mark.Missed;
      if (marks[i] & Mark.Typical) typical++;
      if (marks[i] & Mark.Missed) missed++;
    }
    this.typical = typical;
    this.missed = missed;
  }

  /** Undefined if the shadow does not predict the branch; with `strict`, also unless it foresees the misses. */
  local(bits: number, strict: boolean): Score | undefined {
    return this.run(0, bits, bits, strict);
  }

  global(bits: number, strict: boolean): Score | undefined {
    // A shadow that reads only the oldest bit warms up at once, however much noise lies in between.
    const oldest = this.run(HISTORY_BITS + bits - 1, 1, 0, strict);
    return oldest?.foreseesMisses || bits === 1
      ? oldest
      : (this.run(HISTORY_BITS, bits, 0, strict) ?? oldest);
  }

  /** Reads `bits` bits of the histories from bit `from` up, once `filling` executions have filled them. */
  private run(from: number, bits: number, filling: number, strict: boolean): Score | undefined {
    const { marks } = this;
    const { histories, executions } = this.sample;
    table.fill(0, 0, 1 << bits);
    const mask = (1 << bits) - 1;
    const mostWrong = (1 - ACCURACY) * this.typical;
    // Most shadows fail, so each is dropped as soon as it must.
    const mostUnforeseen = strict ? (1 - FORESIGHT) * this.missed : Infinity;
    const earlyMisses: number[] = [];
    const card = new Scorecard();
    for (let i = 0; i < marks.length; i++) {
      if (executions[i] < filling) continue;
      const mark = marks[i];
      const outcome = mark & Mark.Taken;
      const index = (histories[i] >>> from) & mask;
      const entry = table[index];
      if (mark & Mark.Typical) card.typical++;
      if (mark & Mark.Missed) card.misses++;
      if (entry === 0) {
        table[index] = SEEN | (1 + outcome);
        if (mark & Mark.Missed) earlyMisses.push(i);
        continue;
      }
      const error = ((entry >> 1) ^ outcome) & 1;
      if (mark & Mark.Missed && card.judgeMiss(error) > mostUnforeseen) return undefined;
      if (!(mark & Mark.Typical)) continue;
      card.answers++;
      card.wrong += error;
      if (card.wrong > mostWrong) return undefined;
      const moved = (entry & 3) + 2 * outcome - 1;
      table[index] = SEEN | SEEN_AGAIN | (moved - (moved >> 2));
    }
    // A miss that came before the shadow was warm is judged by what the shadow learnt afterwards.
    for (const i of earlyMisses) {
      const entry = table[(histories[i] >>> from) & mask];
      if (entry & SEEN_AGAIN) card.judgeMiss(((entry >> 1) ^ marks[i]) & 1);
    }
    const score = card.score();
    return strict && !score?.foreseesMisses ? undefined : score;
  }
}

/** Whether an outcome, 0 or 1, ends a run of three or more of the other. `history` has the newest outcome in bit 0. */
export function endsRun(history: number, outcome: number): boolean {
  return (history & 7) === 7 - 7 * outcome;
}

/** One shadow's record. It answers only on a history that it has seen before. */
class Scorecard {
  typical = 0;
  answers = 0;
  wrong = 0;
  misses = 0;
  private judged = 0;
  private foreseen = 0;

  /** Returns how many it has failed to foresee. */
  judgeMiss(error: number): number {
    this.judged++;
    this.foreseen += 1 - error;
    return this.judged - this.foreseen;
  }

  score(): Score | undefined {
    const { typical, answers, wrong, misses, judged, foreseen } = this;
    const foreseesMisses =
      misses === 0 ||
      foreseen > FORESIGHT * misses ||
      (foreseen >= AMPLE_MISSES && foreseen >= ACCURACY * judged);
    const half = Math.max(FEWEST_ANSWERS, typical / 2);
    const accuracy = (answers - wrong) / answers;
    const warm = answers >= (foreseesMisses ? Math.min(AMPLE_ANSWERS, half) : half);
    return warm && accuracy >= ACCURACY ? { accuracy, foreseesMisses } : undefined;
  }
}
