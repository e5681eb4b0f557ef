import { InputError } from '../../base/problem';
import { executableOf } from '../../analysis/session';
import type { Flags } from '../flags';
import { writeOutput } from '../output';
import { loadJob, requestOf } from '../request';
import { STATUS } from '../status';
import { printProblems } from '../stdio';

export async function assembleCommand(paths: string[], flags: Flags & { output: string }): Promise<number> {
  const job = loadJob({ ...requestOf(paths, flags), supplyLibrary: false }, flags.output);
  if (!job) return STATUS.badInput;
  if (job.program.origin === 'elf') throw new InputError('this is an ELF file already', { file: job.path });
  await writeOutput(flags.output, (writer) => writer.write(executableOf(job)), 0o777);
  const { dialect, dialectReason } = job.program;
  if (dialect !== 'gnu') {
    const message = `this program is in the ${dialect} dialect, because ${dialectReason}; in an ELF file, ecall has Linux's numbers`;
    printProblems([{ severity: 'warning', message, file: job.path }]);
  }
  return STATUS.done;
}
