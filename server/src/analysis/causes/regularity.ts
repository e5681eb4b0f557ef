import { HISTORY_BITS, Mark, PATH_WORDS, PATHS, type Sample } from './sample';
import { ACCURACY, type Score, Shadows } from './shadows';

const LONGEST_PERIOD = 256;

/** What the shadows make of a branch. */
export interface Regularity {
  readonly cause: 'pattern' | 'correlated' | 'data';
  readonly local?: Shadow;
  /** Beside a local one, only if it foresees the misses and the local one does not. */
  readonly global?: Shadow;
  /** The number of the branch that the global shadow follows. */
  readonly leader?: number;
  /** The fewest executions after which the branch repeats itself exactly. */
  readonly period?: number;
  /** It goes the way it went last time more often than not. */
  readonly persists?: boolean;
}

/** The shortest history that foresees a branch's misses, or else the shortest that predicts the branch. */
export interface Shadow extends Score {
  readonly bits: number;
}

/** `exits` says, for not taken and for taken, whether that outcome leaves a loop. */
export function findRegularity(sample: Sample, exits: readonly boolean[], takenShare: number): Regularity {
  const shadows = new Shadows(sample, exits);
  const local = shortest((bits, strict) => shadows.local(bits, strict)) ?? biased(takenShare);
  const global = local?.foreseesMisses
    ? undefined
    : shortest((bits, strict) => shadows.global(bits, strict || local !== undefined));
  return {
    cause: local ? 'pattern' : global ? 'correlated' : 'data',
    local,
    global,
    leader: global && findLeader(sample, global.bits),
    period: findPeriod(sample),
    persists: persists(sample),
  };
}

/** Once one shadow predicts the branch, the rest are run `strict`. */
function shortest(run: (bits: number, strict: boolean) => Score | undefined): Shadow | undefined {
  let first: Shadow | undefined;
  for (let bits = 1; bits <= HISTORY_BITS; bits++) {
    const score = run(bits, first !== undefined);
    if (score?.foreseesMisses) return { ...score, bits };
    first ??= score && { ...score, bits };
  }
  return first;
}

/** The whole run's share is exact, where a sample may fall just short of it. */
function biased(takenShare: number): Shadow | undefined {
  const accuracy = Math.max(takenShare, 1 - takenShare);
  return accuracy >= ACCURACY ? { bits: 1, accuracy, foreseesMisses: accuracy === 1 } : undefined;
}

/** A period counts once the sample shows it twice more, and each of its outcomes with it. */
function findPeriod({ marks, executions, count }: Sample): number | undefined {
  const unknown = 2;
  const outcomes = new Uint8Array(LONGEST_PERIOD);
  for (let period = 1; period <= Math.min(LONGEST_PERIOD, count / 3); period++) {
    outcomes.fill(unknown, 0, period);
    let repeats = 0;
    let takenRepeats = 0;
    let i = 0;
    for (; i < count; i++) {
      const phase = executions[i] % period;
      const outcome = marks[i] & Mark.Taken;
      if (outcomes[phase] === 1 - outcome) break;
      if (outcomes[phase] === outcome) {
        repeats++;
        takenRepeats += outcome;
      }
      outcomes[phase] = outcome;
    }
    if (i === count && (period === 1 || Math.min(takenRepeats, repeats - takenRepeats) >= 2)) return period;
  }
  return undefined;
}

function persists({ marks, histories, count }: Sample): boolean {
  let surplus = 0;
  for (let i = 0; i < count; i++) {
    if (marks[i] & Mark.Typical) surplus += (histories[i] ^ marks[i]) & 1 ? -1 : 1;
  }
  return surplus > 0;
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
  return [...new Set(candidates)].sort((a, b) => score(b) - score(a)).at(0);
}
