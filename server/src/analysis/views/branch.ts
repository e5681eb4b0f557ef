import { addressOf, hex } from '../../base/numbers';
import type { Span } from '../../base/problem';
import { Kind } from '../../machine/sites';
import type { FetchExplanation, Transfer } from '../../pipelines/pipeline';
import { locate } from '../../program/program';
import type { Cause } from '../causes/cause';
import { finderOf } from '../causes/finder';
import type { BranchReport } from '../report/report';
import { branchesOf } from '../report/reporting';
import type { Simulation } from '../run/simulation';
import { VERDICTS, type Outcome } from '../run/tally';
import { listening } from '../timeline/hits';
import type { Timeline } from '../timeline/timeline';

/** All that the hover, the panel and the debugger say of one branch at one moment. Plain data, fit for JSON. */
export interface BranchView extends BranchReport, FetchExplanation {
  /** Oldest first. */
  readonly outcomes: readonly Outcome[];
  /** Nothing is predicted: fetch waits for it. */
  readonly stalls: boolean;
  /** For its cause `data`: no pattern had a chance to show. */
  readonly ranTooSeldom: boolean;
}

/** What becomes of a branch or jump one time that it runs. */
export interface Execution extends Outcome {
  readonly span?: Span;
  /** How many instructions retired before it. */
  readonly position: number;
  /** Which execution of this branch it is, from 1. */
  readonly execution: number;
  /** Where it goes if taken. */
  readonly target: string;
  readonly lostCycles: number;
  /** Present unless the verdict is `correct`, as far as the run up to here can tell. */
  readonly cause?: Cause;
}

/** A branch with the entries that fetch read for one execution. */
export interface Sighting {
  readonly view: BranchView;
  readonly execution: Execution;
}

/** Adds to reports what the predictors hold now, or else `reads`, which are in the same order. */
export function viewsOf(
  simulation: Simulation,
  reports: readonly BranchReport[],
  reads?: readonly FetchExplanation[],
): BranchView[] {
  const { tally, model } = simulation.probe;
  const { stalls = false } = model.predictor;
  const sites = reports.map(({ pc }) => simulation.sites.find(addressOf(pc)));
  reads ??= simulation.explain(sites);
  return reports.map((report, i) => ({
    ...report,
    ...reads[i],
    outcomes: tally.outcomes(sites[i]),
    stalls,
    ranTooSeldom: finderOf(simulation.probe)?.ranTooSeldom(sites[i]) ?? false,
  }));
}

/** The instruction at the pc, if it is a branch or jump. */
export function upcomingBranch(timeline: Timeline): Sighting | undefined {
  return sightingOf(timeline.simulation, tryNext(timeline));
}

/** The last branch or jump that retired, with its counts as they are now. */
export function latestBranch(timeline: Timeline): Sighting | undefined {
  const { simulation, latestTransfer } = timeline;
  if (latestTransfer < 0) return undefined;
  const tried = timeline.aside(() => {
    timeline.seekStep(latestTransfer);
    return tryNext(timeline);
  });
  return sightingOf(simulation, tried);
}

interface Tried {
  readonly site: number;
  readonly reads: FetchExplanation[];
  readonly execution: Execution;
}

function sightingOf(simulation: Simulation, tried: Tried | undefined): Sighting | undefined {
  if (!tried) return undefined;
  const [view] = viewsOf(simulation, branchesOf(simulation, [tried.site]), tried.reads);
  return { view, execution: tried.execution };
}

/** Runs the next instruction aside, to find out what will become of it. */
function tryNext(timeline: Timeline): Tried | undefined {
  const { simulation, position } = timeline;
  const { job, machine, probe } = simulation;
  const { pc } = machine.hart;
  if (machine.stop || simulation.instructionAt(pc).kind === Kind.None) return undefined;
  let heard: (Omit<Transfer, 'read'> & Pick<Execution, 'cause'>) | undefined;
  timeline.aside(() =>
    listening(
      simulation,
      (transfer) => (heard = { ...transfer, cause: finderOf(probe)?.latest(transfer.site) }),
      () => timeline.runBatch(1),
    ),
  );
  if (!heard) return undefined;
  const { site, taken, predictedTaken, verdict, target, lostCycles, cause } = heard;
  const execution = {
    span: locate(job.program, pc),
    position,
    execution: probe.tally.executions(site) + 1,
    taken,
    predictedTaken,
    verdict: VERDICTS[verdict],
    target: hex(target),
    lostCycles,
    cause: VERDICTS[verdict] === 'correct' ? undefined : cause,
  };
  return { site, reads: simulation.explain([site]), execution };
}
