import { counted, grouped, hex, percent } from '../../base/numbers';
import type { Branch } from './branch';
import type { BranchCause } from './cause';
import type { DirectionMisses } from './direction-misses';
import type { CauseModel } from './finder';
import { HISTORY_BITS } from './sample';

/** Names an address: "line 40" or "0x400123". */
export type Place = (pc: number) => string;

export type Evidence = Omit<BranchCause, 'cause' | 'count'>;

export function fixedRule({ taken, executed }: Branch, rule: string): Evidence {
  const record = `${grouped(taken)} of ${counted(executed, 'time')}`;
  return { sentence: `goes against the fixed rule '${rule}': it is taken ${record}` };
}

export function cold(): Evidence {
  return {
    sentence: 'is still warming up: its entry had been updated too few times to leave its initial side',
  };
}

export function aliasing(
  branch: Branch,
  { rival: otherPc, table, index }: DirectionMisses,
  rival: Branch | undefined,
  place: Place,
): Evidence {
  const entry = index < 0 ? 'its low address bits, and so an entry,' : `${table} entry ${hex(index)}`;
  const opposed = rival && leaning(branch) * leaning(rival) < 0;
  const effect = opposed ? 'goes the other way' : 'overwrites what it has learnt';
  return { sentence: `shares ${entry} with the branch ${at(otherPc, place)}, which ${effect}`, otherPc };
}

export function stale({ update, history }: CauseModel): Evidence {
  const late = [
    ...(update === 'immediate' ? [] : [`the tables learn at ${update}`]),
    ...(history === 'retired' ? ['the global history moves at commit'] : []),
  ];
  return {
    sentence: `is fetched before earlier outcomes are in, since ${late.join(' and ')}; immediate updates would predict it`,
  };
}

export function loopExit({ taken, executed }: Branch, [byFalling, byJumping]: readonly boolean[]): Evidence {
  const exitsTaken = byJumping && !(byFalling && 2 * taken > executed);
  const trips = executed / (exitsTaken ? taken : executed - taken);
  const often = `${Number.isInteger(trips) ? '' : 'about '}${grouped(Math.round(trips))}`;
  return { sentence: `leaves its loop once in ${often} executions, when the predictor expects another trip` };
}

export function pattern(historyBits: number, period: number | undefined): Evidence {
  if (period === 1)
    return { sentence: 'always goes the same way; one counter of its own would predict it', historyBits };
  const habit = period ? `repeats every ${period}` : 'follows its own earlier outcomes';
  return { sentence: `${habit}; ${bits(historyBits)} of local history would predict it`, historyBits };
}

export function correlated(historyBits: number, otherPc: number | undefined, place: Place): Evidence {
  const leader = otherPc === undefined ? 'the branches before it' : `the branch ${at(otherPc, place)}`;
  const sentence = `follows ${leader}; ${bits(historyBits)} of global history would predict it`;
  return { sentence, otherPc, historyBits };
}

export function data({ taken, executed }: Branch): Evidence {
  const bias = `taken ${percent(taken, executed)} of the time`;
  return { sentence: `depends on data (${bias}): no history of up to ${HISTORY_BITS} bits tells when` };
}

export function btbCold(hasBtb: boolean, count: number): Evidence {
  if (!hasBtb) return { sentence: 'has no BTB to give fetch its target' };
  const times = count === 1 ? 'the first time it was taken' : `the first ${grouped(count)} times`;
  return { sentence: `was not yet known to the BTB ${times}` };
}

export function btbEvicted(members: number, ways: number, otherPc: number, place: Place): Evidence {
  const crowd = `${grouped(members)} branches and jumps compete for ${counted(ways, 'way')}`;
  return {
    sentence: `is pushed out of its BTB set, where ${crowd}, such as the one ${at(otherPc, place)}`,
    otherPc,
  };
}

export function btbAlias(otherPc: number, place: Place): Evidence {
  return {
    sentence: `shares a BTB entry with the branch or jump ${at(otherPc, place)}, and gets its target`,
    otherPc,
  };
}

export function targetChanged({ executed }: Branch, count: number): Evidence {
  const often = `${grouped(count)} of ${counted(executed, 'time')}`;
  return { sentence: `goes somewhere new ${often}, and the BTB holds only its last target` };
}

export function rasOverflow(callDepth: number, depth: number): Evidence {
  const nesting = `calls nest up to ${grouped(callDepth)} deep and the RAS holds ${grouped(depth)}`;
  return { sentence: `lost its return address: ${nesting}`, callDepth };
}

export function rasMismatch(byWrongPath: boolean): Evidence {
  return {
    sentence: byWrongPath
      ? 'finds the RAS out of step: fetch pushed or popped it on a wrong path, or missed a call or return'
      : 'does not return to just after the latest call: calls and returns do not pair',
  };
}

function at(pc: number, place: Place): string {
  const where = place(pc);
  return `${where.startsWith('0x') ? 'at' : 'on'} ${where}`;
}

/** 1 if mostly taken, -1 if mostly not, else 0. */
function leaning({ taken, executed }: Branch): number {
  return Number(3 * taken >= 2 * executed) - Number(3 * taken <= executed);
}

function bits(count: number): string {
  const word = ['one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'][count - 1] ?? count;
  return `${word} ${count === 1 ? 'bit' : 'bits'}`;
}
