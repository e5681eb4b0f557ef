import { hex } from '../../base/numbers';
import type { Span } from '../../base/problem';
import { locate } from '../../program/program';
import type { Totals } from '../report/report';
import { branchesOf, totalsOf } from '../report/reporting';
import type { Simulation } from '../run/simulation';
import type { Navigator } from '../timeline/navigator';
import {
  latestBranch,
  upcomingBranch,
  viewsOf,
  type BranchView,
  type Execution,
  type Sighting,
} from './branch';
import { changesSince, type Change } from './changes';

const MAX_BRANCHES = 400;

/** Where a debugged run stands, for the editor and the panel to follow. Plain data, fit for JSON. */
export interface Moment {
  /** The program's file, or the URI of an untitled document. */
  readonly path: string;
  /** Instructions retired so far. The one at `pc` is the next to retire. */
  readonly position: number;
  /** The clock cycle that has just ended; 0 before the first fetch. */
  readonly cycle: number;
  /** The furthest position that the user has been at since the last edit. */
  readonly furthest: number;
  /** Rises whenever the user changes a value, which makes it another run. */
  readonly revision: number;
  readonly pc: string;
  readonly span?: Span;
  /** So far. `stop.reason` is `limit` while the program can go on. */
  readonly totals: Totals;
  /** The branches and jumps so far, and the upcoming one, by address. Of very many, only the costliest. */
  readonly branches: readonly BranchView[];
  /** Present if the instruction at `pc` is a branch or jump: what is about to happen. */
  readonly upcoming?: BranchEvent;
  /** The last branch or jump that retired, with what fetch read for it at the time. */
  readonly latest?: BranchEvent;
  /** What the latest step changed in the predictors' tables; a few entries at most. */
  readonly changes: readonly Change[];
}

/** A branch's view, with one execution's direction and cost in place of its totals. */
export type BranchEvent = Omit<BranchView, keyof Execution> & Execution;

/** Describes the present. Changes are those since the step `since`, if that is in the past. */
export function observe({ timeline, cycle }: Navigator, since: number, furthest: number): Moment {
  const { simulation, position, step, revision } = timeline;
  const { job, machine } = simulation;
  const { pc } = machine.hart;
  const [upcoming, latest] = [upcomingBranch(timeline), latestBranch(timeline)].map(eventOf);
  const sites = branchSites(simulation, upcoming ? machine.sites.find(pc) : undefined);
  // Costs are final only once what is in flight has retired, but the tables must be shown as they stand.
  const standing = simulation.explain(sites);
  const { totals, branches } = timeline.aside(() => {
    simulation.finish();
    return {
      totals: totalsOf(simulation),
      branches: viewsOf(simulation, branchesOf(simulation, sites), standing),
    };
  });
  return {
    path: job.path,
    position,
    cycle,
    furthest,
    revision,
    pc: hex(pc),
    span: locate(job.program, pc),
    totals,
    branches,
    upcoming,
    latest,
    changes: since >= 0 && since < step ? changesSince(timeline, since, latest) : [],
  };
}

function eventOf(sighting: Sighting | undefined): BranchEvent | undefined {
  return sighting && { ...sighting.view, ...sighting.execution };
}

/** By address. */
function branchSites({ machine, probe: { tally } }: Simulation, upcoming: number | undefined): number[] {
  const costliest = tally
    .sites()
    .map((site) => ({ site, ...tally.of(site) }))
    .sort((a, b) => b.mispredicts - a.mispredicts || b.executed - a.executed)
    .slice(0, MAX_BRANCHES)
    .map(({ site }) => site);
  const sites = new Set([...costliest, tally.latestSite, upcoming ?? -1]);
  sites.delete(-1);
  return [...sites].sort((a, b) => machine.sites.pc[a] - machine.sites.pc[b]);
}
