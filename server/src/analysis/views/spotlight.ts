import { locate } from '../../program/program';
import { addressOf } from '../../base/numbers';
import { Kind } from '../../machine/sites';
import type { Transfer } from '../../pipelines/pipeline';
import { detailOf } from './detail';
import { branchesOf } from '../report/reporting';
import type { Simulation } from '../run/simulation';
import type { Outcome } from '../run/tally';
import { listening } from '../timeline/hits';
import type { Timeline } from '../timeline/timeline';
import type { Spotlight } from './answers';
import type { CodeRefs } from './code-refs';
import type { SourceLine, TablesQuery } from './query';

/** How far back to look for the latest branch, in rising steps. */
const LOOK_BACK = [1 << 6, 1 << 12, 1 << 18];

/** One execution of a branch or jump. */
export interface Execution extends Pick<Transfer, 'index' | 'site'> {
  readonly outcome: Outcome;
}

/** The last branch or jump that retired, if one did lately. */
export function latestExecution(timeline: Timeline): Execution | undefined {
  const { position } = timeline;
  if (timeline.simulation.probe.tally.latestSite < 0) return undefined;
  for (const distance of LOOK_BACK) {
    const found = lastBetween(timeline, Math.max(0, position - distance), position);
    if (found) return found;
  }
  return undefined;
}

/** The branch to explain: the user's choice, else the costliest if that is asked for, else the one at hand. */
export function spotlightOf(
  timeline: Timeline,
  refs: CodeRefs,
  latest: Execution | undefined,
  { selected, costliest }: TablesQuery,
): Spotlight | null {
  const { simulation, position } = timeline;
  const next =
    costliest || simulation.machine.stop ? undefined : lastBetween(timeline, position, position + 1);
  const describe = (role: Spotlight['role'], site: number, outcome?: Outcome): Spotlight => ({
    ...refs.at(simulation.machine.sites.pc[site]),
    role,
    outcome,
    detail: detailOf(simulation, site),
  });
  const chosen = selected ? sitesOn(simulation, selected) : [];
  const fits = ({ site }: Execution): boolean => chosen.length === 0 || chosen.includes(site);
  if (costliest) {
    const site = costliestSite(simulation, chosen);
    return site === undefined ? null : describe(chosen.length > 0 ? 'selected' : 'costliest', site);
  }
  if (next && fits(next)) return describe('next', next.site, next.outcome);
  if (latest && fits(latest)) {
    const spotlight = describe('latest', latest.site, latest.outcome);
    const reads = timeline.aside(() => {
      timeline.seek(latest.index);
      return simulation.guarded(() => simulation.probe.pipeline.explain(latest.site));
    });
    const decided = reads.direction?.reads.at(0);
    const table = simulation.probe.pipeline.tables.find(({ name }) => name === decided?.table);
    const index = decided?.counter && decided.index;
    const counterNow = index === undefined ? undefined : simulation.guarded(() => table?.value(index));
    return { ...spotlight, counterNow, detail: { ...spotlight.detail, ...reads } };
  }
  return chosen.length > 0 ? describe('selected', chosen[0]) : null;
}

function lastBetween(timeline: Timeline, from: number, to: number): Execution | undefined {
  return timeline.aside(() => {
    let index = -1;
    if (from !== timeline.position) timeline.seek(from);
    listening(
      timeline.simulation,
      (transfer) => (index = transfer.index),
      () => timeline.advance(to - from),
    );
    const { tally } = timeline.simulation.probe;
    const outcome = index < 0 ? undefined : tally.outcomes(tally.latestSite).at(-1);
    return outcome && { index, site: tally.latestSite, outcome };
  });
}

/** The branches and jumps on a line, of those that the run has reached. */
function sitesOn({ job, machine: { sites } }: Simulation, { file, line }: SourceLine): number[] {
  return Array.from({ length: sites.count }, (_, site) => site).filter((site) => {
    const span = sites.kind[site] === Kind.None ? undefined : locate(job.program, sites.pc[site]);
    return span?.line === line && span.file === file;
  });
}

/** Of `among`, or of all if that is empty. */
function costliestSite(simulation: Simulation, among: readonly number[]): number | undefined {
  const ranked = branchesOf(simulation)
    .sort((a, b) => (b.lostCycles ?? 0) - (a.lostCycles ?? 0) || b.executed - a.executed)
    .map(({ pc }) => simulation.machine.sites.find(addressOf(pc)));
  return among.length === 0 ? ranked[0] : (ranked.find((site) => among.includes(site)) ?? among[0]);
}
