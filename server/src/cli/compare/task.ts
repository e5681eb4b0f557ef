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
import { ModuleMemoryError } from '../../host/modules';
import { requestOf } from '../request';
import { openTrace } from '../trace-file';
import { canRunTwice, type Task } from './plan';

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
  let outcome: Comparison | undefined;
  try {
    outcome = await measure(task, read, onProgress);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const canSplit = task.variants.length > 1 && canRunTwice(task.paths, task.flags);
    if (!(canSplit && error instanceof ModuleMemoryError))
      outcome = { totals: [], problems: [error.problem] };
  }
  if (!outcome) {
    // The limit is for one model. Apart, those that only crowded each other fit, and a leak fails no other row.
    const apart: Outcome[] = [];
    for (const variant of task.variants)
      apart.push(await runTask({ ...task, variants: [variant] }, read, onProgress));
    return joined(apart);
  }
  const results = task.variants.map(({ predictor }, i) => {
    const totals = outcome.totals[i] ?? failedTotals(outcome.problems);
    return { file: task.paths[0], predictor: predictor ?? totals.model?.predictor ?? '', ...totals };
  });
  return { results, diagnostics: outcome.problems.map(diagnosticOf) };
}

/** Each task of one file has met the same problems, which are told once. */
export function joined(outcomes: readonly Outcome[]): Outcome {
  const diagnostics = outcomes.flatMap((outcome) => outcome.diagnostics);
  return {
    results: outcomes.flatMap((outcome) => outcome.results),
    diagnostics: [...new Map(diagnostics.map((one) => [JSON.stringify(one), one])).values()],
  };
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
