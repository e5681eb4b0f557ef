import type { Caller, Service } from '../caller';

/** An environment call, as hovers and completion show it. */
export interface CallDescription {
  readonly number: number;
  readonly name: string;
  /** One line that names the registers. */
  readonly meaning: string;
}

export interface Call extends CallDescription {
  readonly run: Service;
  /** What it takes from standard input, to follow "read", if it is not just bytes. */
  readonly reads?: string;
  readonly readsCounters?: boolean;
}

export function call(
  number: number,
  name: string,
  meaning: string,
  run: Service,
  more: Pick<Call, 'reads' | 'readsCounters'> = {},
): Call {
  return { number, name, meaning, run, ...more };
}

/** A call that prints what `format` makes of its arguments. */
export function printing(
  number: number,
  name: string,
  meaning: string,
  format: (caller: Caller) => string,
): Call {
  return call(number, name, meaning, (caller) => caller.files.print(format(caller)));
}

/** `read(descriptor, buffer, length)`: the count, or a negated Errno. */
export function readInto(caller: Caller, descriptor: number, buffer: number, length: number): number {
  return stored(caller, buffer, caller.files.read(descriptor, length));
}

/** Puts what was read in a buffer, and gives the count or the error. */
export function stored(caller: Caller, buffer: number, bytes: Uint8Array | number): number {
  if (typeof bytes === 'number') return bytes;
  caller.memory.write(buffer, bytes);
  return bytes.length;
}

/** Course simulators report every error as -1. */
export function orMinusOne(result: number): number {
  return Math.max(result, -1);
}

/** The low `bits` of the next argument, unsigned, in at least `digits` digits. */
export function digitsOf(caller: Caller, bits: number, base: number, digits = 1): string {
  return caller.unsigned(bits).toString(base).padStart(digits, '0');
}
