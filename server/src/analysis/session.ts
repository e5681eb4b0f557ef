// The door to whole runs: prepare a job, run it, report on it and compare models over it.
import { assemble } from '../assembler/assemble';
import { InputError, type Problem } from '../base/problem';
import { writeElf } from '../formats/elf/write';
import { resolveModel, type ModelOptions } from '../pipelines/model';
import { findCauses } from './causes/finder';
import { findFixes } from './remedies/fixes';
import type { Report, Totals } from './report/report';
import { failedReport, problemsOf, reportOf, totalsOf } from './report/reporting';
import { stopProblem } from './report/run-problems';
import { COMMAND_BUDGET, startMachine, type Job, type OutputSink } from './run/job';
import type { JobRequest } from './run/prepare';
import { Simulation } from './run/simulation';
import { sweep } from './run/sweep';
import { TraceRun, type TraceSource } from './run/trace-run';

export { isRiscvElf } from '../formats/elf/read';
export { looksLikeTrace } from '../formats/traces/read';
export { Excess, QUOTA, type FileCall, type Opening, type ProgramIo } from '../environments/io';
export { Errno } from '../environments/system/errno';
export { Journal } from '../environments/system/journal';
export { COSTS } from '../pipelines/ledger';
export { MEMORY_OPTIONS } from '../pipelines/memory/options';
export { FAMILIES, PRESETS, resolveModel, type ModelOptions } from '../pipelines/model';
export type { ModuleLoader } from '../predictors/model';
export { resolveSpecPaths } from '../spec/paths';
export type { Family } from '../spec/spec';
export { expandSweeps } from '../spec/sweeps';
export { CAUSES, type Cause } from './causes/cause';
export { CONFIG_FILE } from './options/config-file';
export {
  dashed,
  findKey,
  KEYS,
  OPTION_KEYS,
  type KeyInfo,
  type OptionChanges,
  type OptionKey,
} from './options/keys';
export { OptionLayer } from './options/layer';
export { measureFixes } from './remedies/fixes';
export { diagnosticOf, problemOf } from './report/diagnostics';
export { logRun, type LogFormat } from './report/logs';
export type * from './report/report';
export { failedReport, failedTotals, reportOf } from './report/reporting';
export { runProblems, stopProblem, type RunProblem } from './report/run-problems';
export * from './report/wording';
export { EDITOR_BUDGET, type Job, type OutputSink } from './run/job';
export { KEPT_OUTPUT_BYTES, type Output } from './run/output';
export { inputBeside, prepare, type JobRequest, type Prepared } from './run/prepare';
export type { Simulation } from './run/simulation';
export type { TraceSource } from './run/trace-run';

/** The totals of each variant of a model. There are none if the options are wrong. */
export interface Comparison {
  readonly totals: readonly Totals[];
  readonly problems: readonly Problem[];
}

/** Instructions between two calls of `execute`'s `flush`. */
const SLICE = 1 << 22;

/** Only runs the program: no model, no record and no limits but those given. Returns its status, or what stopped it. */
export function execute(job: Job, write: OutputSink, flush: () => void): number | Problem {
  if (job.io.folder) job.io.folder.mode = 'once';
  const { maxInstructions = Infinity, maxOutput = Infinity } = job.options;
  const machine = startMachine({ ...job, options: { ...job.options, maxInstructions, maxOutput } }, write);
  const { hart } = machine;
  while (!machine.stop && hart.instret < maxInstructions) {
    machine.run(Math.min(SLICE, maxInstructions - hart.instret));
    flush();
  }
  return machine.stop?.reason === 'exit' ? machine.stop.exitCode : stopProblem(job, machine.stop, hart);
}

/** Runs a job to its end or its budget, and reports on it. */
export function analyze(job: Job): Report {
  try {
    const simulation = new Simulation(job, { observer: findCauses, unwatched: true });
    simulation.advance(job.options.maxInstructions ?? COMMAND_BUDGET);
    simulation.finish();
    const report = reportOf(simulation);
    const fixes = new Map(findFixes(job, report).map((fix) => [fix.pc, fix]));
    return {
      ...report,
      branches: report.branches.map((branch) => ({ ...branch, fix: fixes.get(branch.pc) })),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return failedReport([...job.problems, error.problem]);
  }
}

export async function analyzeTrace(source: TraceSource, request: JobRequest): Promise<Report> {
  try {
    const run = await TraceRun.over(source, request, [{}], findCauses);
    return run.probes.length > 0 ? reportOf(run) : failedReport(run.problems);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return failedReport([{ file: source.path, ...error.problem }]);
  }
}

/** Runs variants of a job's model over one execution. */
export function compare(
  job: Job,
  variants: readonly ModelOptions[],
  onProgress?: (share: number) => void,
): Comparison {
  const models = variants.map((variant) => resolveModel({ ...job.options, ...variant }));
  const simulation = sweep(job, models, onProgress);
  return {
    totals: simulation.probes.slice(-models.length).map((probe) => totalsOf(simulation, probe)),
    problems: problemsOf(simulation),
  };
}

export async function compareOnTrace(
  source: TraceSource,
  request: JobRequest,
  variants: readonly ModelOptions[],
): Promise<Comparison> {
  const run = await TraceRun.over(source, request, variants);
  return { totals: run.probes.map((probe) => totalsOf(run, probe)), problems: problemsOf(run) };
}

/** An ELF file of an assembled program. */
export function executableOf({ program }: Job): Uint8Array {
  return writeElf(program, assemble);
}
