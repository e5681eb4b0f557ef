import type { Dialect, Program } from '../../program/program';
import type { Call, CallDescription } from './call';
import { LINUX_CALLS } from './linux';
import { RARS_CALLS } from './rars';
import { RIPES_CALLS } from './ripes';
import { VENUS_CALLS } from './venus';

/** A dialect's own calls come first; later tables fill the numbers that it leaves free. */
const TABLES: Record<Dialect, readonly (readonly Call[])[]> = {
  gnu: [LINUX_CALLS, RARS_CALLS],
  qtrvsim: [LINUX_CALLS, RARS_CALLS],
  rars: [RARS_CALLS, LINUX_CALLS],
  ripes: [RIPES_CALLS, RARS_CALLS, LINUX_CALLS],
  venus: [VENUS_CALLS],
};

/** Above this, a linked C library may well mean a call of Linux's that is not served here. */
const LAST_CONSOLE_CALL = 12;

/** Every call that a program of this dialect can make, by number. */
export function environmentCalls(dialect: Dialect): readonly CallDescription[] {
  return [...merged(TABLES[dialect]).values()].sort((a, b) => a.number - b.number);
}

export function callsOf({ dialect, symbols }: Program): ReadonlyMap<number, Call> {
  if (dialect !== 'gnu' || !symbols.some(({ name }) => name === '__libc_start_main'))
    return merged(TABLES[dialect]);
  return merged([LINUX_CALLS, RARS_CALLS.filter(({ number }) => number <= LAST_CONSOLE_CALL)]);
}

function merged(tables: readonly (readonly Call[])[]): Map<number, Call> {
  return new Map(tables.toReversed().flatMap((table) => table.map((call) => [call.number, call] as const)));
}
