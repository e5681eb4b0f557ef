import { InputError } from '../base/problem';
import { findFixes } from './remedies/fixes';
import { COMMAND_BUDGET, type Job } from './run/job';
import type { Fix, Report } from './report/report';
import { failedReport, reportOf } from './report/reporting';
import { Simulation } from './run/simulation';

/** Runs a job to its end or its budget, and reports on it. */
export function analyze(job: Job): Report {
  try {
    const simulation = new Simulation(job, { unwatched: true });
    simulation.advance(job.options.maxInstructions ?? COMMAND_BUDGET);
    simulation.finish();
    const report = reportOf(simulation);
    return withFixes(report, findFixes(job, report));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return failedReport([...job.problems, error.problem]);
  }
}

function withFixes(report: Report, fixes: readonly Fix[]): Report {
  const byPc = new Map(fixes.map((fix) => [fix.pc, fix]));
  return { ...report, branches: report.branches.map((branch) => ({ ...branch, fix: byPc.get(branch.pc) })) };
}
