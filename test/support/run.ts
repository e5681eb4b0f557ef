import { posix } from 'node:path';
import { analyze } from '../../server/src/analysis/session';
import { prepare, type JobRequest } from '../../server/src/analysis/run/prepare';
import type { Report } from '../../server/src/analysis/report/report';
import { failedReport } from '../../server/src/analysis/report/reporting';
import type { Files } from '../../server/src/base/files';
import { formatProblem } from '../../server/src/base/problem';

type Content = string | Uint8Array;

/** Option keys as in hunch.json, plus the program's `input` and other `files` beside main.s. */
export interface Setup extends Pick<JobRequest, 'modules' | 'folder'> {
  input?: Content;
  files?: Record<string, Content>;
  [option: string]: unknown;
}

const bytesOf = (content: Content) =>
  typeof content === 'string' ? new TextEncoder().encode(content) : content;

export function memoryFiles(contents: Record<string, Content>): Files {
  return {
    read: (path) => (Object.hasOwn(contents, path) ? bytesOf(contents[path]) : undefined),
    join: (folder, name) => (posix.isAbsolute(name) ? name : posix.join(folder, name)),
    folderOf: posix.dirname,
  };
}

/** Prepares assembly text, or an ELF file's bytes, as main.s. */
export function prepareSource(
  source: Content,
  { input = '', files, modules, folder, ...overrides }: Setup = {},
) {
  const bytes = bytesOf(input);
  return prepare({
    paths: ['main.s'],
    files: memoryFiles({ ...files, 'main.s': source }),
    overrides,
    read: (offset) => bytes.subarray(offset),
    modules,
    folder,
  });
}

/** The job of a program that must have no errors. */
export function jobOf(source: Content, setup?: Setup) {
  const { job, problems } = prepareSource(source, setup);
  if (!job) throw new Error(problems.map(formatProblem).join('\n'));
  return job;
}

/** What `hunch analyze --json` would print. */
export function analyzeSource(source: Content, setup?: Setup): Report {
  const { job, problems } = prepareSource(source, setup);
  return job ? analyze(job) : failedReport(problems);
}

export function branchOn(report: Report, line: number) {
  const branch = report.branches.find((branch) => branch.line === line);
  if (!branch) throw new Error(`no branch ran on line ${line}: ${JSON.stringify(report.diagnostics)}`);
  return branch;
}
