import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let cleanUp: (() => void) | undefined;

/**
 * Does work that must not be cut short without `undo`. The work must yield to the event loop now and then.
 * At all other times a signal simply ends the process.
 */
export async function undoOnInterrupt(undo: () => void, work: () => Promise<void>): Promise<void> {
  cleanUp = undo;
  listen('on');
  try {
    await work();
  } finally {
    listen('off');
    cleanUp = undefined;
  }
}

/** A handler cannot run during a blocking read, so Ctrl-C gets its default meaning back for that long. */
export function whileBlocked<T>(wait: () => T): T {
  if (!cleanUp) return wait();
  listen('off');
  try {
    return wait();
  } finally {
    listen('on');
  }
}

function listen(how: 'on' | 'off'): void {
  for (const signal of SIGNALS) process[how](signal, interrupted);
}

function interrupted(signal: (typeof SIGNALS)[number]): void {
  cleanUp?.();
  process.exit(128 + constants.signals[signal]);
}
