import type { Stop } from './stop';

// What an instruction throws when it cannot retire. None is an Error, since a stack trace costs more than a trap.

export type Access = 'fetch' | 'load' | 'store';

export const enum Cause {
  FetchAccess = 1,
  IllegalInstruction = 2,
  Breakpoint = 3,
  LoadMisaligned = 4,
  LoadAccess = 5,
  StoreMisaligned = 6,
  StoreAccess = 7,
  /** Plus the mode that calls. */
  EnvironmentCall = 8,
  FetchPage = 12,
  LoadPage = 13,
  StorePage = 15,
}

/** An exception or interrupt. */
export class Trap {
  constructor(
    readonly cause: number,
    /** For `mtval`. */
    readonly value: bigint,
    /** What happened in plain words, for when there is no handler. */
    readonly message: string,
    readonly interrupt = false,
  ) {}
}

/** Stops the run whether or not there is a handler. */
export class Halt {
  constructor(readonly stop: Stop) {}
}

/** Only an exit lets its instruction retire. */
export function obey(hart: { stop: Stop | undefined }, stop: Stop | undefined): void {
  if (stop && stop.reason !== 'exit') throw new Halt(stop);
  hart.stop = stop;
}

/** The instruction must be the first of its batch, and is tried again in the next. */
export class BatchBoundary {}
