import { setImmediate } from 'node:timers/promises';
import { logRun, type Job, type LogFormat } from '../../analysis/session';
import type { Flags } from '../flags';
import { writeOutput } from '../output';
import { loadJob, requestOf } from '../request';
import { STATUS, statusOf } from '../status';
import { stdinOf } from '../stdin';
import { printProblems, stdout, type Writer } from '../stdio';

export async function traceCommand(
  paths: string[],
  flags: Flags & { format: LogFormat; output?: string },
): Promise<number> {
  const output = flags.output === '-' ? undefined : flags.output;
  const job = loadJob({ ...requestOf(paths, flags), read: stdinOf('streamed') }, output);
  if (!job) return STATUS.badInput;
  if (output === undefined) return writeLog(job, flags.format, stdout);
  return writeOutput(output, (writer) => writeLog(job, flags.format, writer));
}

async function writeLog(job: Job, format: LogFormat, writer: Writer): Promise<number> {
  const work = logRun(job, format, (text) => writer.write(text));
  let step = work.next();
  // The pauses let Ctrl-C be noticed.
  for (; !step.done; step = work.next()) await setImmediate();
  printProblems(step.value.problems);
  return statusOf(step.value.stop);
}
