import { basename } from 'node:path';
import { lru } from 'tiny-lru';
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
import { counted, MEBIBYTE } from '../../base/numbers';
import { isOnDisk } from '../open-files';
import { load } from './load';
import type { InspectOrder, Reply, Results, RunOrder } from './messages';
import type { Work } from './scheduler';

/** Instructions differ in cost by a millionfold, so a step's length follows the time that the last one took. */
const STEP = { first: 16, most: 4096, ms: 10 };
/** Sparser than the debugger's: most runs are replaced by the next keystroke before anyone scrubs them. */
const CHECKPOINTS = { maxBytes: 64 * MEBIBYTE, leastSpacing: 1 << 20 };

/** A run that is still going after this long is a long one, for which no request waits. */
const LONG_RUN_MS = 150;
/** Up to here a run may be slow only because the worker is cold, so it has until `PARTIAL_MS`. */
const WARM_UP = 1 << 15;
const PROGRESS_EVERY_MS = 450;
/** When a run first shows what it has so far. It does so again each time that its age has doubled. */
const PARTIAL_MS = 1000;

/** Finished runs, by id. Each holds its checkpoints, so any but the latest few is run again when asked about. */
export const kept = lru<Inspector>(3);

type Send = (reply: Reply) => void;

/** Assembles, runs, and then measures fixes, telling of each as soon as it is known. */
export function* runProgram({ id, request }: RunOrder, send: Send): Work {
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
  kept.set(id, new Inspector(timeline));
  yield;
  send({ type: 'fixes', fixes: yield* measureFixes(job, report) });
}

export function* answerQuery({ run, request, query }: InspectOrder): Work<Answer> {
  let inspector = kept.get(run);
  if (!inspector) {
    const { job } = load(request);
    if (!job) return { error: 'The program has changed since it ran.' };
    inspector = new Inspector(yield* simulate(job));
  }
  kept.set(run, inspector);
  return inspector.answer(query);
}

function* simulate(job: Job, send?: Send): Work<Timeline> {
  const start = performance.now();
  const budget = budgetOf(job);
  const timeline = new Timeline(job, CHECKPOINTS);
  let nextReport = LONG_RUN_MS;
  let nextPartial = PARTIAL_MS;
  for (let length = STEP.first; ;) {
    const stepStart = performance.now();
    if (!timeline.runBatch(Math.min(length, budget - timeline.position)) || timeline.position >= budget)
      return timeline;
    const now = performance.now();
    length = Math.min(Math.ceil((length * STEP.ms) / (now - stepStart)), 2 * length, STEP.most);
    const milliseconds = now - start;
    if (milliseconds >= nextReport && (timeline.position >= WARM_UP || milliseconds >= PARTIAL_MS)) {
      send?.({ type: 'progress', instructions: timeline.position, milliseconds });
      nextReport = milliseconds + PROGRESS_EVERY_MS;
    }
    if (send && milliseconds >= nextPartial) {
      send({ type: 'partial', results: partialResults(timeline.simulation) });
      nextPartial = 2 * (performance.now() - start);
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

function partialResults(simulation: Simulation): Results {
  const message = `still running; these results are partial, and cover the first ${counted(simulation.position, 'instruction')}`;
  return {
    ...resultsOf(simulation, reportOf(simulation)),
    problems: [{ code: 'partial', severity: 'information', message }],
    partialAt: simulation.position,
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
