import { InputError } from '../../base/problem';
import { writeElf } from '../../formats/elf/write';
import { writeWhole } from '../../host/output-file';
import type { Flags } from '../flags';
import { loadJob, refuseOverwrite, requestOf } from '../request';
import { STATUS } from '../status';
import { printProblems } from '../stdio';

export function assembleCommand(paths: string[], flags: Flags & { output: string }): number {
  refuseOverwrite(paths, flags.output);
  const job = loadJob({ ...requestOf(paths, flags), supplyLibrary: false });
  if (!job) return STATUS.badInput;
  if (job.program.origin === 'elf') throw new InputError('this is an ELF file already', { file: job.path });
  writeWhole(flags.output, writeElf(job.program), 0o777);
  const { dialect, dialectReason } = job.program;
  if (dialect !== 'gnu') {
    const message = `this program is in the ${dialect} dialect, because ${dialectReason}; in an ELF file, ecall has Linux's numbers`;
    printProblems([{ severity: 'warning', message, file: job.path }]);
  }
  return STATUS.done;
}
