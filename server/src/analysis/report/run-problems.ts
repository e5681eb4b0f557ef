import { locate } from '../../program/program';
import { baseName } from '../../base/files';
import { counted, hex, MEBIBYTE } from '../../base/numbers';
import type { Problem } from '../../base/problem';
import { RA } from '../../isa/registers';
import type { DebugHart } from '../../machine/hart';
import type { Failure } from '../../machine/stop';
import type { Job } from '../run/job';
import { KEPT_OUTPUT_BYTES } from '../run/output';
import { inputBeside } from '../run/prepare';
import type { Totals } from './report';
import type { Simulation } from '../run/simulation';

/** What the user must know about a finished run. `code` lets the editor offer a fix. */
export type RunProblem = Problem & {
  readonly code: 'fault' | 'input' | 'limit' | 'region' | 'output' | 'supplied' | 'note' | 'partial';
};

export function runProblems(simulation: Simulation): RunProblem[] {
  const { job, machine, output, probe } = simulation;
  const { from, to } = job.options;
  const problems: RunProblem[] = [];
  if (machine.stop?.reason !== 'exit') problems.push(stopProblem(job, machine.stop, machine.hart));
  const warn = (pc: number, message: string): void => {
    problems.push({ code: 'region', severity: 'warning', message, ...at(job, pc) });
  };
  if (job.region.from !== undefined && probe.ledger.from === Infinity) {
    warn(job.region.from, `the run never reached '${from}', so nothing was counted`);
  } else if (job.region.to !== undefined && probe.ledger.to === Infinity) {
    const since = from === undefined ? '' : ` after '${from}'`;
    warn(job.region.to, `the run never reached '${to}'${since}, so it was counted to its end`);
  }
  if (output.stdout.truncated || output.stderr.truncated) {
    const message = `only the first ${KEPT_OUTPUT_BYTES / MEBIBYTE} MiB of the program's output are kept`;
    problems.push({ code: 'output', severity: 'warning', message, file: job.path });
  }
  for (const message of machine.environment.notes) {
    problems.push({ code: 'note', severity: 'warning', message, file: job.path });
  }
  if (job.program.imports.length > 0) {
    const names = job.program.imports.map(({ name }) => name).join(', ');
    const message = `Hunch supplies ${names}; branches inside supplied functions are not counted`;
    problems.push({ code: 'supplied', severity: 'information', message, file: job.path });
  }
  return problems;
}

export function stopOf({ job, machine }: Simulation): Totals['stop'] {
  const { stop, hart } = machine;
  if (stop?.reason === 'exit') return stop;
  const { code, message } = stopProblem(job, stop, hart);
  return { reason: code, exitCode: null, message };
}

/** Why a run did not reach its exit. With no `stop`, it met its budget. */
export function stopProblem(
  job: Job,
  stop: Failure | undefined,
  hart: DebugHart,
): Problem & { readonly code: Failure['reason'] } {
  const budget = `stopped at the budget of ${counted(hart.instret, 'instruction')}; if the loop is not endless, raise max-instructions`;
  const given: Failure = stop ?? { reason: 'limit', pc: hart.pc, message: budget };
  const suspicion = given.reason === 'limit' && !given.related ? hart.retries.suspicion() : undefined;
  const { reason, pc, related } = suspicion ?? given;
  const span = related && locate(job.program, related.pc);
  const where = {
    // A supplied function has no line, so point at its call.
    ...at(job, isInSuppliedFunction(job, pc) ? hart.getAddress(RA) - 2 : pc),
    ...(span && { related: [{ span, message: related.message }] }),
  };
  if (reason === 'limit') {
    const message = suspicion ? `${given.message}; but ${suspicion.message}` : given.message;
    return { code: 'limit', severity: 'warning', message, ...where };
  }
  const message = where.span ? given.message : `${given.message} (pc ${hex(pc)})`;
  if (reason === 'fault') return { code: 'fault', severity: 'error', message, ...where };
  const advice = job.inputPath
    ? `add more to ${job.inputPath}`
    : `supply it on stdin, with --stdin FILE or a "# hunch: stdin=FILE" comment, or for the editor in ${baseName(inputBeside(job.path))} beside the program`;
  return { code: 'input', severity: 'warning', message: `${message}; ${advice}`, ...where };
}

/** Each is a stub of two instructions. */
export function isInSuppliedFunction({ program }: Job, pc: number): boolean {
  return program.imports.some(({ address }) => pc === address || pc === address + 4);
}

function at(job: Job, pc: number): Pick<Problem, 'span' | 'file'> {
  const span = locate(job.program, pc);
  return span ? { span } : { file: job.path };
}
