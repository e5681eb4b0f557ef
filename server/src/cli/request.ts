import { dirname } from 'node:path';
import type { Job } from '../analysis/run/job';
import { OptionLayer } from '../analysis/options/layer';
import { prepare, type JobRequest } from '../analysis/run/prepare';
import { InputError } from '../base/problem';
import { nodeFiles, realPath } from '../host/files';
import { grantFolder } from '../host/granted-folder';
import { nodeModules } from '../host/modules';
import { UsageError, type Flags } from './flags';
import { printProblems } from './stdio';
import { isTraceFile } from './trace-file';

/** What the command line asks for. Throws a UsageError if a flag is wrong. */
export function requestOf(paths: readonly string[], flags: Flags): JobRequest {
  const { options, problems } = new OptionLayer().setKnown({ ...flags }, (path) => path);
  if (problems.length > 0) throw new UsageError(problems[0].message);
  const { include = [], link = [], stdin = [], predictor = '' } = options;
  // What the user typed is theirs, and so is trusted.
  const named = [...[...paths, ...link].map((path) => dirname(path)), ...include].concat(stdin);
  const mayLoad = !flags.untrusted || predictor !== '';
  const files = nodeFiles({ confineTo: flags.untrusted ? named : undefined });
  return {
    paths,
    files,
    overrides: { ...flags },
    baseFolder: '.',
    folder: flags.folder === undefined ? undefined : grantFolder(flags.folder),
    modules: mayLoad ? nodeModules(nodeFiles()) : undefined,
  };
}

/** Prints the errors and warnings, and returns the job if there is one. */
export function loadJob(request: JobRequest): Job | undefined {
  const { job, problems } = prepare(request);
  const trace = job ? undefined : request.paths.find(isTraceFile);
  if (trace !== undefined)
    throw new InputError('this is a branch trace, which only analyze and compare take', { file: trace });
  printProblems(problems.filter(({ severity }) => severity !== 'information'));
  return job;
}

export function refuseOverwrite(inputs: readonly string[], output: string): void {
  if (inputs.some((input) => realPath(input) === realPath(output))) {
    throw new UsageError(`the output would overwrite the input ${output}`);
  }
}
