import { basename } from 'node:path';
import { viewsOf, Inspector, Timeline, type Answer } from '../../analysis/debugging';
import {
  measureFixes,
  EDITOR_BUDGET,
  reportOf,
  runProblems,
  inputBeside,
  type Job,
  type Report,
  type RunProblem,
  type Simulation,
} from '../../analysis/session';
import { MEBIBYTE } from '../../base/numbers';
import { isOnDisk } from '../open-files';
import type { KeptRuns } from './kept-runs';
import { load } from './load';
import type { InspectOrder, Reply, Results, RunOrder } from './messages';
import type { Work } from './scheduler';

const SLICE = 1 << 15;
/** Sparser than the debugger's: most runs are replaced by the next keystroke before anyone scrubs them. */
const CHECKPOINTS = { maxBytes: 64 * MEBIBYTE, leastSpacing: 1 << 20 };

/** A run that is still going after this long is a long one, for which no request waits. */
const LONG_RUN_MS = 150;
const PROGRESS_EVERY_MS = 450;

type Send = (reply: Reply) => void;

/** Assembles, runs, and then measures fixes, telling of each as soon as it is known. */
export function* runProgram({ id, request }: RunOrder, kept: KeptRuns, send: Send): Work {
  const { job, index } = load(request, (path, stamp) => send({ type: 'read', path, stamp }));
  send({ type: 'assembled', index });
  if (!job) return;
  yield;
  const timeline = yield* simulate(job, send);
  const { simulation } = timeline;
  const report = timeline.aside(() => {
    simulation.finish();
    const report = reportOf(simulation);
    send({ type: 'finished', results: resultsOf(simulation, report) });
    return report;
  });
  kept.keep(id, new Inspector(timeline));
  yield;
  send({ type: 'fixes', fixes: yield* measureFixes(job, report) });
}

export function* answerQuery({ run, request, query }: InspectOrder, kept: KeptRuns): Work<Answer> {
  let inspector = kept.get(run);
  if (!inspector) {
    const { job } = load(request);
    if (!job) return { error: 'The program has changed since it ran.' };
    inspector = new Inspector(yield* simulate(job));
  }
  kept.keep(run, inspector);
  return inspector.answer(query);
}

function* simulate(job: Job, send?: Send): Work<Timeline> {
  const start = performance.now();
  const budget = budgetOf(job);
  const timeline = new Timeline(job, CHECKPOINTS);
  let nextReport = LONG_RUN_MS;
  for (;;) {
    timeline.advance(Math.min(SLICE, budget - timeline.position));
    if (timeline.position >= budget || timeline.simulation.machine.stop) return timeline;
    const milliseconds = performance.now() - start;
    if (milliseconds >= nextReport) {
      send?.({ type: 'progress', instructions: timeline.position, milliseconds });
      nextReport = milliseconds + PROGRESS_EVERY_MS;
    }
    yield;
  }
}

function budgetOf({ options }: Job): number {
  return options.maxInstructions ?? EDITOR_BUDGET;
}

function resultsOf(simulation: Simulation, report: Report): Results {
  const { job } = simulation;
  const { version, stdout, stderr, program, branches, lines, diagnostics, ...totals } = report;
  return {
    totals,
    program: program ?? undefined,
    budget: budgetOf(job),
    branches: viewsOf(simulation, branches),
    lines,
    problems: runProblems(simulation).map((problem) => withEditorAdvice(problem, simulation)),
    inputPath: job.inputPath,
  };
}

/** Most course programs stop here first, and the command line's ways to give input are no help in an editor. */
function withEditorAdvice(problem: RunProblem, { job, machine: { stop } }: Simulation): RunProblem {
  if (problem.code !== 'input' || stop?.reason !== 'input') return problem;
  const name = basename(job.inputPath ?? inputBeside(job.path));
  const advice = job.inputPath
    ? `add more to ${name}`
    : isOnDisk(job.path)
      ? `write its input in ${name}, which the quick fix creates`
      : 'save it, and a quick fix will create a file for its input';
  return { ...problem, message: `${stop.message}; ${advice}` };
}
