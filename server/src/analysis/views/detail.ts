import type { FetchExplanation } from '../../pipelines/pipeline';
import type { BranchReport } from '../report/report';
import { branchOf } from '../report/reporting';
import type { Simulation } from '../run/simulation';
import type { Outcome } from '../run/tally';

/** All that a hover or the panel says of one branch at one moment. Plain data, fit for JSON. */
export interface BranchDetail extends BranchReport, FetchExplanation {
  /** Oldest first. */
  readonly outcomes: readonly Outcome[];
  /** Nothing is predicted: fetch waits for it. */
  readonly stalls: boolean;
}

/** A branch or jump as the simulation stands now. It need not have run yet, but must have been decoded. */
export function detailOf(simulation: Simulation, site: number): BranchDetail {
  const { pipeline, tally } = simulation.probe;
  return {
    ...branchOf(simulation, site),
    ...simulation.guarded(() => pipeline.explain(site)),
    outcomes: tally.outcomes(site),
    stalls: simulation.probe.model.predictor.stalls ?? false,
  };
}
