import type { Dialect, Program } from '../../program/program';
import { A0 } from '../../isa/registers';
import type { Call, CallDescription } from './call';
import { LINUX_CALLS } from './linux';
import { UNLINK } from './linux-files';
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
const AT_FDCWD = -100n;

/** Every call that a program of this dialect can make, by number. */
export function environmentCalls(dialect: Dialect): readonly CallDescription[] {
  return [...merged(TABLES[dialect]).values()].sort((a, b) => a.number - b.number);
}

/** A program that may use files means Linux's call 35 if it passes the working folder, as all that call it must. */
export function callsOf({ dialect, symbols }: Program, hasFolder: boolean): ReadonlyMap<number, Call> {
  if (dialect === 'gnu' && symbols.some(({ name }) => name === '__libc_start_main')) {
    return merged([LINUX_CALLS, [UNLINK], RARS_CALLS.filter(({ number }) => number <= LAST_CONSOLE_CALL)]);
  }
  const calls = merged(TABLES[dialect]);
  const printing = calls.get(UNLINK.number);
  if (!printing || !hasFolder || TABLES[dialect][0] !== LINUX_CALLS) return calls;
  const run: Call['run'] = (c) => (c.hart.getX(A0) === AT_FDCWD ? UNLINK : printing).run(c);
  return calls.set(UNLINK.number, { ...UNLINK, run });
}

function merged(tables: readonly (readonly Call[])[]): Map<number, Call> {
  return new Map(tables.toReversed().flatMap((table) => table.map((call) => [call.number, call] as const)));
}
