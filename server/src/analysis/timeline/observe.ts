import { locate } from '../../program/program';
import { hex } from '../../base/numbers';
import { detailOf, type BranchDetail } from '../views/detail';
import { totalsOf } from '../report/reporting';
import type { Simulation } from '../run/simulation';
import { branchAt, upcomingBranch } from './branch-event';
import { changesSince } from './changes';
import type { Moment } from './moment';
import type { Navigator } from './navigator';

const MAX_BRANCHES = 400;

/** Describes the present. Changes are those since the step `since`, if that is in the past. */
export function observe(navigator: Navigator, since: number, furthest: number): Moment {
  const { timeline, calls, cycle } = navigator;
  const { simulation, position, step, revision } = timeline;
  const { job, machine } = simulation;
  const { pc } = machine.hart;
  const upcoming = upcomingBranch(timeline);
  const latest = calls.latestTransfer < 0 ? undefined : branchAt(timeline, calls.latestTransfer);
  const sites = branchSites(simulation, upcoming ? machine.sites.find(pc) : undefined);
  // Costs are final only once what is in flight has retired, but the tables must be shown as they stand.
  const standing = sites.map((site) => simulation.guarded(() => simulation.probe.pipeline.explain(site)));
  const { totals, branches } = timeline.aside(() => {
    simulation.finish();
    const branches = sites.map((site, i): BranchDetail => ({
      ...detailOf(simulation, site),
      ...standing[i],
    }));
    return { totals: totalsOf(simulation), branches };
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
