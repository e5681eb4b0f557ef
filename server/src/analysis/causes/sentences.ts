import { counted, grouped, percent } from '../../base/numbers';
import { Kind } from '../../machine/sites';
import type { Model } from '../../pipelines/model';
import type { DirectionPredictor } from '../../predictors/predictor';
import type { Branch } from './branch';
import type { BranchCause } from './cause';
import type { DirectionMisses } from './direction-misses';
import type { Layout } from './layout';
import type { Regularity, Shadow } from './regularity';
import { HISTORY_BITS } from './sample';

/** Says where an address is: "on line 40" or "at 0x400123". */
export type Place = (pc: number) => string;

export type Evidence = Omit<BranchCause, 'cause' | 'count'>;

export function fixedRule({ taken, executed }: Branch, rule: string): Evidence {
  return { sentence: `goes against the fixed rule '${rule}': it is taken ${timesOf(taken, executed)}` };
}

export function cold(predictor: DirectionPredictor | undefined): Evidence {
  const kinds = predictor?.tables.map(({ kind }) => kind) ?? [];
  // With more tables to predict from, as in TAGE or a tournament, the cold entry may be one picked by address alone.
  const hasOnePht = kinds.filter((kind) => kind !== 'histories').join() === 'counters';
  const byHistory = hasOnePht && (predictor?.historyBits !== 0 || kinds.includes('histories'));
  const why = 'has not yet run often enough for its entry to learn which way it goes';
  return { sentence: `${why}${byHistory ? ', and each history has an entry of its own' : ''}` };
}

export function aliasing(branch: Branch, misses: DirectionMisses, layout: Layout, place: Place): Evidence {
  const { rival: otherPc, table, index } = misses;
  const rival = layout.at(otherPc);
  const entry = index < 0 ? 'its low address bits, and so an entry,' : `${table} entry ${index}`;
  const opposed = rival && leaning(branch) * leaning(rival) < 0;
  const effect = opposed ? 'goes the other way' : 'overwrites what it has learnt';
  return { sentence: `shares ${entry} with the branch ${place(otherPc)}, which ${effect}`, otherPc };
}

export function stale({ update, history }: Model): Evidence {
  const late = [
    ...(update === 'immediate' ? [] : [`the tables learn at ${update}`]),
    ...(history === 'retired' ? ['the global history moves at commit'] : []),
  ];
  return {
    sentence: `reads the predictor before earlier outcomes are in, since ${late.join(' and ')}; immediate updates would predict it`,
  };
}

export function loopExit({ taken, executed }: Branch, [byFalling, byJumping]: readonly boolean[]): Evidence {
  const exitsTaken = byJumping && !(byFalling && 2 * taken > executed);
  const trips = executed / (exitsTaken ? taken : executed - taken);
  const often = `${Number.isInteger(trips) ? '' : 'about '}${grouped(Math.round(trips))}`;
  return { sentence: `leaves its loop once in ${often} executions, when the predictor expects another trip` };
}

/** For `pattern`, `correlated` and `data`. `leaderPc` is the branch that the global shadow follows. */
export function regularity(
  branch: Branch,
  found: Regularity,
  leaderPc: number | undefined,
  predictor: DirectionPredictor | undefined,
  place: Place,
): Evidence {
  const { local, global, period } = found;
  if (global && (!local || global.foreseesMisses)) {
    const leader = leaderPc === undefined ? 'the branches before it' : `the branch ${place(leaderPc)}`;
    const follows = local ? `${habit(branch, found, local)}, and otherwise follows` : 'follows';
    const sentence = `${follows} ${leader}; ${remedy(global, 'global', predictor?.historyBits ?? 0)}`;
    return { sentence, otherPc: leaderPc, historyBits: global.bits };
  }
  if (!local) return data(branch, period);
  if (period === 1) return { sentence: 'always goes the same way; a counter of its own would predict it' };
  const widths = predictor?.tables.filter(({ kind }) => kind === 'histories').map(({ bits }) => bits) ?? [];
  const sentence = `${habit(branch, found, local)}; ${remedy(local, 'local', Math.max(0, ...widths))}`;
  return { sentence, historyBits: local.bits, period };
}

function habit({ taken, executed }: Branch, { period, persists }: Regularity, local: Shadow): string {
  // A longer period is that of the loop around it, and not what so short a history sees.
  if (period && (period <= 2 ** local.bits || !local.foreseesMisses)) return `repeats every ${period}`;
  if (local.bits > 1) return 'follows its own earlier outcomes';
  if (10 * Math.min(taken, executed - taken) <= executed) return 'nearly always goes the same way';
  return persists ? 'mostly repeats its last outcome' : 'mostly alternates';
}

/** `present` is how many bits of that kind the real predictor has. */
function remedy(shadow: Shadow, kind: 'local' | 'global', present: number): string {
  const history = `${bits(shadow.bits)} of ${kind} history would predict it`;
  if (shadow.foreseesMisses) {
    return present < shadow.bits
      ? history
      : `${history}: this predictor has that much, but did not always use it`;
  }
  const often = `about ${Math.min(Math.round(100 * shadow.accuracy), 99)}% of the time`;
  return `${history} ${often}, but not even ${HISTORY_BITS} bits foresee the exceptions`;
}

function data({ taken, executed, ranTooSeldom }: Branch, period: number | undefined): Evidence {
  const history = `${HISTORY_BITS} bits of history`;
  if (period !== undefined && period > HISTORY_BITS) {
    return { sentence: `repeats every ${period}, which is more than ${history} can see`, period };
  }
  if (ranTooSeldom)
    return { sentence: `runs too seldom to show a pattern: it is taken ${timesOf(taken, executed)}` };
  const bias = `it is taken ${percent(taken, executed)} of the time`;
  return { sentence: `depends on data: ${bias}, in no order that ${history} reveal` };
}

export function btbCold({ kind }: Branch, { btb, pipeline, oneLevel }: Model, count: number): Evidence {
  if (kind === Kind.Return && pipeline.predecodes) return { sentence: 'has no RAS to give fetch its target' };
  if (btb.absent) return { sentence: 'has no BTB to give fetch its target' };
  if (oneLevel && kind !== Kind.Conditional) {
    return { sentence: 'goes through the counters, and fetch takes it only once its counter says taken' };
  }
  const times = count === 1 ? 'the first time it is taken' : `the first ${grouped(count)} times it is taken`;
  return { sentence: `finds no target in the BTB ${times}` };
}

export function btbEvicted(branch: Branch, ways: number, place: Place): Evidence {
  const rivals = branch.btbSet?.filter((member) => member !== branch) ?? [];
  const otherPc = rivals.reduce((busiest, rival) => (rival.taken > busiest.taken ? rival : busiest)).pc;
  const crowd = `${grouped(rivals.length + 1)} branches and jumps compete for ${counted(ways, 'way')}`;
  return {
    sentence: `gets pushed out of its BTB set, where ${crowd}, such as the one ${place(otherPc)}`,
    otherPc,
  };
}

export function btbAlias(otherPc: number, place: Place): Evidence {
  return {
    sentence: `shares a BTB entry with the branch or jump ${place(otherPc)}, and gets its target`,
    otherPc,
  };
}

export function targetChanged({ executed }: Branch, count: number): Evidence {
  const often = timesOf(count, executed);
  return { sentence: `goes somewhere new ${often}, and the BTB holds only its last target` };
}

export function rasOverflow(callDepth: number, depth: number): Evidence {
  const nesting = `calls nest up to ${grouped(callDepth)} deep and the RAS holds ${grouped(depth)}`;
  return { sentence: `loses its return address: ${nesting}`, callDepth };
}

export function rasMismatch(byWrongPath: boolean): Evidence {
  return {
    sentence: byWrongPath
      ? 'finds the RAS out of step: fetch pushed or popped it on a wrong path, or missed a call or return'
      : 'does not return to just after the latest call: calls and returns do not pair',
  };
}

function timesOf(count: number, executed: number): string {
  return `${grouped(count)} of ${counted(executed, 'time')}`;
}

/** 1 if mostly taken, -1 if mostly not, else 0. */
function leaning({ taken, executed }: Branch): number {
  return Number(3 * taken >= 2 * executed) - Number(3 * taken <= executed);
}

function bits(count: number): string {
  const word = ['one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'][count - 1] ?? count;
  return `${word} ${count === 1 ? 'bit' : 'bits'}`;
}
