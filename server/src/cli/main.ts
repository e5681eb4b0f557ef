import { CommanderError } from 'commander';
import { InputError, messageOf } from '../base/problem';
import { UsageError } from './flags';
import { createProgram } from './program';
import { STATUS } from './status';
import { ClosedPipe, printProblems, stdout } from './stdio';

async function main(args: readonly string[]): Promise<number> {
  // Every other status of `run` is the program's own.
  const isRun = args[0] === 'run';
  try {
    let status: number = STATUS.done;
    await createProgram((result) => (status = result)).parseAsync(args, { from: 'user' });
    stdout.flush();
    return status;
  } catch (error) {
    if (error instanceof ClosedPipe) return isRun ? STATUS.brokenPipe : STATUS.done;
    if (error instanceof CommanderError && error.exitCode === 0) return STATUS.done;
    const isUsage = error instanceof CommanderError || error instanceof UsageError;
    if (!(error instanceof CommanderError)) report(error);
    return isRun ? STATUS.runFailed : isUsage ? STATUS.usage : STATUS.badInput;
  }
}

function report(error: unknown): void {
  const known = error instanceof InputError || error instanceof UsageError;
  const message = known ? error.message : `internal error: ${messageOf(error)}`;
  try {
    printProblems([error instanceof InputError ? error.problem : { severity: 'error', message }]);
    if (!known && process.env.HUNCH_DEBUG) console.error(error);
  } catch {
    // With stderr gone too, the exit status is all that is left to say.
  }
}

void main(process.argv.slice(2)).then((status) => {
  // The servers set their own status when their client leaves.
  if (status !== STATUS.done) process.exitCode = status;
});
