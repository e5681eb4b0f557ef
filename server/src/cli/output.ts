import { closeSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { InputError } from '../base/problem';
import { describeFileError } from '../host/files';
import { isInput } from '../host/inputs';
import { UsageError } from './flags';
import { Writer } from './stdio';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The file being written, which takes the output's name once it is whole. */
let draft: string | undefined;

/**
 * Every file that a command writes goes through here. It is whole or absent, and never replaces an input.
 * `fill` must yield to the event loop now and then, for Ctrl-C to be noticed.
 */
export async function writeOutput<T>(
  path: string,
  fill: (writer: Writer) => T | Promise<T>,
  mode = 0o666,
): Promise<T> {
  const attempt = <R>(work: () => R): R => {
    try {
      return work();
    } catch (error) {
      throw new InputError(`cannot write ${path}: ${describeFileError(error)}`);
    }
  };
  const existing = attempt(() => statSync(path, { throwIfNoEntry: false }));
  const target = existing?.isFile() ? realpathSync.native(path) : path;
  // A device or a pipe is written directly. 'wx' refuses a name that is taken, so any tag will do.
  const name =
    existing && !existing.isFile() ? undefined : `${target}.${Math.random().toString(36).slice(2, 10)}.part`;
  const fd = attempt(() => (name ? openSync(name, 'wx', mode) : openSync(path, 'w')));
  const writer = new Writer((bytes) => attempt(() => writeFileSync(fd, bytes)));
  draft = name;
  listen('on');
  try {
    let result: T;
    try {
      result = await fill(writer);
      writer.flush();
    } finally {
      attempt(() => closeSync(fd));
    }
    // The program and its predictor may have read more by now.
    refuseInput(path);
    if (name) attempt(() => renameSync(name, target));
    return result;
  } finally {
    listen('off');
    discard();
  }
}

export function refuseInput(path: string): void {
  if (isInput(path)) throw new UsageError(`the output would overwrite the input ${path}`);
}

/** A handler cannot run during a blocking read, so Ctrl-C gets its default meaning back for that long. */
export function whileBlocked<T>(wait: () => T): T {
  listen('off');
  try {
    return wait();
  } finally {
    listen('on');
  }
}

/** With no draft to remove, a signal simply ends the process. */
function listen(how: 'on' | 'off'): void {
  if (draft) for (const signal of SIGNALS) process[how](signal, interrupted);
}

function interrupted(signal: (typeof SIGNALS)[number]): void {
  discard();
  process.exit(128 + constants.signals[signal]);
}

function discard(): void {
  if (draft) rmSync(draft, { force: true });
  draft = undefined;
}
