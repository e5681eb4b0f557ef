import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let cleanUp: (() => void) | undefined;

/**
 * Does work, then `tidy`, even if a signal cuts it short. The work must yield to the event loop now and then.
 * At all other times a signal simply ends the process.
 */
export async function withCleanUp<T>(tidy: () => void, work: () => Promise<T>): Promise<T> {
  cleanUp = tidy;
  listen('on');
  try {
    return await work();
  } finally {
    tidy();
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
