import { startMachine, stopProblem } from '../../analysis/session';
import type { Flags } from '../flags';
import { loadJob, requestOf } from '../request';
import { STATUS } from '../status';
import { streamedStdin } from '../stdin';
import { printProblems, stdout, writeStderr } from '../stdio';

/** Output appears after this many instructions at the latest. */
const SLICE = 1 << 22;

export function run(paths: string[], flags: Flags): number {
  const job = loadJob({ ...requestOf(paths, flags), read: streamedStdin() });
  if (!job) return STATUS.runFailed;
  if (job.io.folder) job.io.folder.mode = 'once';
  const { maxInstructions = Infinity, maxOutput = Infinity } = job.options;
  const machine = startMachine(
    { ...job, options: { ...job.options, maxInstructions, maxOutput } },
    (stream, bytes) => (stream === 'stdout' ? stdout.write(bytes) : writeStderr(bytes)),
  );
  while (!machine.stop && machine.hart.instret < maxInstructions) {
    machine.run(Math.min(SLICE, maxInstructions - machine.hart.instret));
    stdout.flush();
  }
  if (machine.stop?.reason === 'exit') return machine.stop.exitCode & 0xff;
  printProblems([{ ...stopProblem(job, machine.stop, machine.hart), severity: 'error' }]);
  return STATUS.runFailed;
}
