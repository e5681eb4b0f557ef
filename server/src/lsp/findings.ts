import type { Cause, BranchReport, Place, Totals } from '../analysis/session';
import type { BranchView } from '../analysis/debugging';
import { groupBy } from '../base/arrays';
import type { Settings } from './settings';

/** What a run found in one file, moved to where its lines are now. */
export interface Findings {
  readonly totals: Totals;
  /** By line, counted from 0. */
  readonly lines: ReadonlyMap<number, LineFinding>;
  readonly isOutOfDate: boolean;
  /** What must be said beside each figure, if they are out of date or partial. */
  readonly caveat: string;
}

/** All the branches of one line together: a macro or a C statement may have several. */
export interface LineFinding {
  readonly line: number;
  /** The costliest first. */
  readonly branches: readonly BranchView[];
  readonly executed: number;
  readonly mispredicts: number;
  readonly redirects: number;
  readonly lostCycles: number;
  /** The biggest first, but warm-up last. Each has the evidence of the costliest branch with that cause. */
  readonly causes: readonly (BranchReport['explanations'][number] & Pick<BranchView, 'ranTooSeldom'>)[];
}

export function groupByLine(
  branches: readonly BranchView[],
  lineOf: (place: Place) => number | undefined,
): Map<number, LineFinding> {
  const inOrder = [...groupBy(branches, (branch) => lineOf(branch))]
    .filter((group): group is [number, BranchView[]] => group[0] !== undefined)
    .sort(([a], [b]) => a - b);
  return new Map(inOrder.map(([line, onLine]) => [line, combine(line, onLine)]));
}

/** How loudly a line deserves to be reported, if at all. */
export function severityOf(
  { causes, executed, lostCycles }: LineFinding,
  { cycles }: Totals,
  limits: Settings['diagnostics'],
): 'warning' | 'information' | undefined {
  // Nothing called `main`, so its one return finds the RAS as it was at reset.
  const isWarmUpAlone = causes.every(
    ({ cause }) => isWarmUp(cause) || (cause === 'ras-mismatch' && executed === 1),
  );
  if (causes.length === 0 || (isWarmUpAlone && !limits.warmUp) || lostCycles < limits.informationCycles)
    return undefined;
  const isCostly =
    lostCycles >= limits.warningCycles && 100 * lostCycles >= limits.warningPercent * (cycles ?? 0);
  return isCostly ? 'warning' : 'information';
}

export function isWarmUp(cause: Cause): boolean {
  return cause === 'cold' || cause === 'btb-cold';
}

function combine(line: number, onLine: BranchView[]): LineFinding {
  // A direct jump or call that never misses would only dilute the figures of an `if` or a loop on its line.
  const telling = onLine.filter(
    ({ kind, explanations }) =>
      (kind !== 'jump' && kind !== 'call') || explanations.some(({ cause }) => !isWarmUp(cause)),
  );
  const branches = (telling.length > 0 ? telling : onLine).sort(
    (a, b) => (b.lostCycles ?? 0) - (a.lostCycles ?? 0),
  );
  const total = (key: 'executed' | 'mispredicts' | 'redirects' | 'lostCycles'): number =>
    branches.reduce((sum, branch) => sum + (branch[key] ?? 0), 0);
  const causes = new Map<Cause, LineFinding['causes'][number]>();
  const all = branches.flatMap(({ explanations, ranTooSeldom }) =>
    explanations.map((found) => ({ ...found, ranTooSeldom })),
  );
  for (const found of all) {
    const known = causes.get(found.cause);
    causes.set(found.cause, known ? { ...known, count: known.count + found.count } : found);
  }
  const warmUp = (cause: Cause): number => Number(isWarmUp(cause));
  return {
    line,
    branches,
    executed: total('executed'),
    mispredicts: total('mispredicts'),
    redirects: total('redirects'),
    lostCycles: total('lostCycles'),
    causes: [...causes.values()].sort((a, b) => warmUp(a.cause) - warmUp(b.cause) || b.count - a.count),
  };
}
