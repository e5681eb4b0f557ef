import { COSTS } from '../../pipelines/ledger';
import type { BranchReport } from '../report/report';
import { branchesOf, totalsOf } from '../report/reporting';
import type { Simulation } from '../run/simulation';
import type { BranchesAnswer } from './answers';
import type { CodeRefs } from './code-refs';
import { pageOf } from './page';
import type { BranchOrder, Query } from './query';

const PAGE_ROWS = 50;

const SORT_KEYS: Record<BranchOrder, (branch: BranchReport) => number> = {
  line: ({ line }) => line ?? 0,
  executed: ({ executed }) => executed,
  taken: ({ taken, executed }) => taken / executed,
  mispredicts: ({ mispredicts }) => mispredicts,
  lostCycles: ({ lostCycles }) => lostCycles ?? 0,
};

/** It finishes the simulation, so call it aside. */
export function inspectBranches(
  simulation: Simulation,
  refs: CodeRefs,
  query: Query<'branches'>,
): BranchesAnswer {
  simulation.finish();
  const { cycles, breakdown } = totalsOf(simulation);
  const keyOf = SORT_KEYS[query.order];
  const branches = branchesOf(simulation).sort((a, b) => (keyOf(a) - keyOf(b)) * (query.descending ? -1 : 1));
  const { selected } = query;
  const wanted =
    query.row ?? branches.findIndex(({ file, line }) => file === selected?.file && line === selected.line);
  return {
    cycles: cycles ?? 0,
    breakdown: COSTS.map((cost) => ({ ...cost, cycles: breakdown?.[cost.key] ?? 0 })).filter(
      (cost) => cost.cycles > 0,
    ),
    mostLostCycles: branches.reduce((most, { lostCycles }) => Math.max(most, lostCycles ?? 0), 0),
    page: pageOf(branches, PAGE_ROWS, wanted, (branch) => ({ ...branch, ...refs.atText(branch.pc) })),
  };
}
