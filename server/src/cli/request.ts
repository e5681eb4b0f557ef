import { dirname } from 'node:path';
import { OptionLayer, prepare, resolveSpecPaths, type Job, type JobRequest } from '../analysis/session';
import { InputError } from '../base/problem';
import { nodeFiles } from '../host/files';
import { grantFolder } from '../host/granted-folder';
import { noteInput } from '../host/inputs';
import { nodeModules, noteModule } from '../host/modules';
import { UsageError, type Flags } from './flags';
import { refuseInput } from './output';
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

/** Prints the errors and warnings, and returns the job if there is one. Refuses an `output` that is an input. */
export function loadJob(request: JobRequest, output?: string): Job | undefined {
  const { job, options, problems } = prepare(request);
  if (output !== undefined) {
    // These are inputs even if this run never gets to read them.
    noteInput(0);
    resolveSpecPaths(options.predictor ?? '', (path) => (noteModule(path), path));
    refuseInput(output);
  }
  const trace = job ? undefined : request.paths.find(isTraceFile);
  if (trace !== undefined)
    throw new InputError('this is a branch trace, which only analyze and compare take', { file: trace });
  printProblems(problems.filter(({ severity }) => severity !== 'information'));
  return job;
}
