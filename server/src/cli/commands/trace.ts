import { setImmediate } from 'node:timers/promises';
import {
  COMMAND_BUDGET,
  runProblems,
  stopOf,
  Simulation,
  attachLog,
  type Job,
  type LogFormat,
} from '../../analysis/session';
import type { Flags } from '../flags';
import { writeOutput } from '../output';
import { loadJob, requestOf } from '../request';
import { STATUS, statusOf } from '../status';
import { streamedStdin } from '../stdin';
import { printProblems, stdout, type Writer } from '../stdio';

/** Ctrl-C is noticed after this many instructions at the latest. */
const SLICE = 1 << 15;

export async function traceCommand(
  paths: string[],
  flags: Flags & { format: LogFormat; output?: string },
): Promise<number> {
  const output = flags.output === '-' ? undefined : flags.output;
  const job = loadJob({ ...requestOf(paths, flags), read: streamedStdin() }, output);
  if (!job) return STATUS.badInput;
  if (output === undefined) return writeLog(job, flags.format, stdout);
  return writeOutput(output, (writer) => writeLog(job, flags.format, writer));
}

async function writeLog(job: Job, format: LogFormat, writer: Writer): Promise<number> {
  const simulation = new Simulation(job);
  const endLog = attachLog(simulation, format, (text) => writer.write(text));
  const budget = job.options.maxInstructions ?? COMMAND_BUDGET;
  while (!simulation.machine.stop && simulation.position < budget) {
    simulation.advance(Math.min(SLICE, budget - simulation.position));
    await setImmediate();
  }
  simulation.finish();
  endLog();
  printProblems(runProblems(simulation));
  return statusOf(stopOf(simulation));
}
