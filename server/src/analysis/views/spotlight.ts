import { Kind } from '../../machine/sites';
import { locate } from '../../program/program';
import { branchesOf } from '../report/reporting';
import type { Simulation } from '../run/simulation';
import type { Timeline } from '../timeline/timeline';
import type { Spotlight } from './answers';
import { upcomingBranch, viewsOf, type Sighting } from './branch';
import type { CodeRefs } from './code-refs';
import type { Query, SourceLine } from './query';

/** The branch to explain: the user's choice, else the costliest if that is asked for, else the one at hand. */
export function spotlightOf(
  timeline: Timeline,
  refs: CodeRefs,
  latest: Sighting | undefined,
  { selected, costliest }: Query<'tables'>,
): Spotlight | null {
  const { simulation } = timeline;
  // Trying the next instruction decodes it, which gives it a site.
  const next = costliest ? undefined : upcomingBranch(timeline);
  const onLine = branchesOf(simulation, selected ? sitesOn(simulation, selected) : []);
  const describe = (
    role: Spotlight['role'],
    { view, execution }: Pick<Sighting, 'view'> & Partial<Sighting>,
  ): Spotlight => ({
    ...refs.atText(view.pc),
    role,
    outcome: execution,
    detail: view,
  });
  const fits = ({ view }: Sighting): boolean =>
    onLine.length === 0 || onLine.some(({ pc }) => pc === view.pc);
  if (next && fits(next)) return describe('next', next);
  if (latest && fits(latest))
    return { ...describe('latest', latest), counterNow: counterNow(simulation, latest) };
  const rivals = costliest && onLine.length === 0 ? branchesOf(simulation) : onLine;
  if (costliest) rivals.sort((a, b) => (b.lostCycles ?? 0) - (a.lostCycles ?? 0) || b.executed - a.executed);
  const [view] = viewsOf(simulation, rivals.slice(0, 1));
  return view ? describe(onLine.length > 0 ? 'selected' : 'costliest', { view }) : null;
}

function counterNow(simulation: Simulation, { view }: Sighting): number | undefined {
  const { table, counter, index } = view.direction?.reads.at(0) ?? {};
  if (!counter || index === undefined) return undefined;
  return simulation.withTables((tables) => tables.find(({ name }) => name === table)?.value(index));
}

/** The branches and jumps on a line, of those that the run has reached. */
function sitesOn({ job, machine: { sites } }: Simulation, { file, line }: SourceLine): number[] {
  return Array.from({ length: sites.count }, (_, site) => site).filter((site) => {
    const span = sites.kind[site] === Kind.None ? undefined : locate(job.program, sites.pc[site]);
    return span?.line === line && span.file === file;
  });
}
