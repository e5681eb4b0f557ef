import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createEnvironment, type EnvironmentOptions } from '../../server/src/environments/create';
import type { ProgramIo } from '../../server/src/environments/io';
import { grantFolder } from '../../server/src/host/granted-folder';
import { Machine } from '../../server/src/machine/machine';
import { project } from '../support/cli';
import { analyzeSource, jobOf, type Setup } from '../support/run';

/** How a program ended, what it printed, and the line of its error or warning. */
export function outcome(source: string, setup?: Setup) {
  const { stop, stdout, stderr, diagnostics } = analyzeSource(source, setup);
  const problem = diagnostics.find(({ severity }) => severity === 'error' || stop.reason === 'input');
  return { ...stop, stdout, stderr, line: problem?.line };
}

/** A machine whose input arrives when the test types it, as in the debugger. */
export function interactive(source: string, setup: Setup = {}, options?: EnvironmentOptions) {
  const { program } = jobOf(source, setup);
  const terminal = { typed: '', printed: '' };
  const io: ProgramIo = {
    read: (offset) =>
      offset < terminal.typed.length ? Buffer.from(terminal.typed.slice(offset)) : undefined,
    write: (_, bytes, offset) => (terminal.printed = terminal.printed.slice(0, offset) + Buffer.from(bytes)),
    folder: setup.folder,
  };
  return { machine: new Machine(program, createEnvironment(program, io, options)), terminal };
}

/** A granted folder that starts with `files`. `written` gives those that have changed. */
export function folderWith(files: Record<string, string> = {}) {
  const path = project(files).folder;
  const written = () =>
    Object.fromEntries(
      readdirSync(path)
        .map((name) => [name, readFileSync(join(path, name), 'utf8')])
        .filter(([name, text]) => text !== files[name]),
    );
  return { folder: grantFolder(path), path, written };
}

/** Loads the arguments into a0, a1 and on: numbers, labels, or `=register`. */
export function load(...args: (string | number)[]) {
  const line = (value: string | number, i: number) =>
    `${typeof value === 'number' ? 'li' : value.startsWith('=') ? 'mv' : 'la'} a${i}, ${String(value).replace('=', '')}\n`;
  return args.map(line).join('');
}

/** A call with its number in a7. */
export const ecall = (number: number, ...args: (string | number)[]) =>
  `${load(...args)}li a7, ${number}\necall\n`;

/** Prints a0 and a space, with the calls of RARS. */
export const SHOW = `${ecall(1)}${ecall(11, 32)}`;
