import {
  analyze,
  analyzeTrace,
  problemOf,
  prepare,
  failedReport,
  type JobRequest,
  type Report,
} from '../../analysis/session';
import { UsageError, type Flags } from '../flags';
import { requestOf } from '../request';
import { statusOf } from '../status';
import { stdinOf } from '../stdin';
import { printJson, printProblems, stdout } from '../stdio';
import { reportText } from '../text/report';
import { openTrace } from '../trace-file';

export async function analyzeCommand(
  paths: string[],
  flags: Flags & { json?: true; all?: true },
): Promise<number> {
  const request = requestOf(paths, flags);
  const report = await reportFor(request);
  if (flags.json) printJson(report);
  else if (report.model) stdout.write(reportText(report, paths[0], request.files, flags.all ?? false));
  printProblems(
    report.diagnostics.map(problemOf).filter(({ severity }) => !flags.json || severity === 'error'),
  );
  return statusOf(report.stop);
}

async function reportFor(request: JobRequest): Promise<Report> {
  const trace = request.paths.map((path) => openTrace(path)).find(Boolean);
  if (trace && request.paths.length > 1) {
    throw new UsageError(`${trace.path} is a branch trace, which analyze takes alone; compare takes many`);
  }
  if (trace) return analyzeTrace(trace, request);
  const { job, problems } = prepare({ ...request, read: stdinOf('kept') });
  return job ? analyze(job) : failedReport(problems);
}
