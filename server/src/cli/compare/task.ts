import {
  compare,
  compareOnTrace,
  diagnosticOf,
  prepare,
  failedTotals,
  type Comparison,
  type Diagnostic,
  type Totals,
  type ProgramIo,
} from '../../analysis/session';
import { InputError } from '../../base/problem';
import { requestOf } from '../request';
import { openTrace } from '../trace-file';
import type { Task } from './plan';

/** One row of `compare`. */
export interface Result extends Totals {
  readonly file: string;
  /** As the user wrote it, with any range filled in. */
  readonly predictor: string;
}

export interface Outcome {
  readonly results: readonly Result[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Bad input fails this task's rows alone, so that one broken file does not cost a night's sweep. */
export async function runTask(
  task: Task,
  read: ProgramIo['read'],
  onProgress: (share: number) => void,
): Promise<Outcome> {
  let outcome: Comparison;
  try {
    outcome = await measure(task, read, onProgress);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    outcome = { totals: [], problems: [error.problem] };
  }
  const results = task.variants.map(({ predictor }, i) => {
    const totals = outcome.totals[i] ?? failedTotals(outcome.problems);
    return { file: task.paths[0], predictor: predictor ?? totals.model?.predictor ?? '', ...totals };
  });
  return { results, diagnostics: outcome.problems.map(diagnosticOf) };
}

async function measure(
  { paths, flags, variants }: Task,
  read: ProgramIo['read'],
  onProgress: (share: number) => void,
): Promise<Comparison> {
  const request = requestOf(paths, flags);
  const trace = openTrace(paths[0], onProgress);
  if (trace) return compareOnTrace(trace, request, variants);
  const { job, problems } = prepare({ ...request, read });
  return job ? compare(job, variants, onProgress) : { totals: [], problems };
}
