import { execute } from '../../analysis/session';
import type { Flags } from '../flags';
import { loadJob, requestOf } from '../request';
import { STATUS } from '../status';
import { stdinOf } from '../stdin';
import { printProblems, stdout, writeStderr } from '../stdio';

export function run(paths: string[], flags: Flags): number {
  const job = loadJob({ ...requestOf(paths, flags), read: stdinOf('streamed') });
  if (!job) return STATUS.runFailed;
  const ending = execute(
    job,
    (stream, bytes) => (stream === 'stdout' ? stdout.write(bytes) : writeStderr(bytes)),
    () => stdout.flush(),
  );
  if (typeof ending === 'number') return ending & 0xff;
  printProblems([{ ...ending, severity: 'error' }]);
  return STATUS.runFailed;
}
