import type { Caller, Result } from '../caller';

/** A supplied function. One that waits for input is run again, so it reads before it changes anything. */
export type LibraryFunction = (caller: Caller) => Result;

/** By name. A key may hold several names of one function, with spaces between. */
export type Functions = Readonly<Record<string, LibraryFunction>>;

export const EOF = -1;
