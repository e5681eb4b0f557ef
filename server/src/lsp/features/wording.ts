import { branchHeadline, type Cause, type Totals } from '../../analysis/session';
import type { Dialect } from '../../analysis/language';
import { counted, percent } from '../../base/numbers';
import type { LineFinding } from '../findings';

export const OUT_OF_DATE = 'out of date';
export const PARTIAL = 'partial';

export const DIALECT_NAMES: Readonly<Record<Dialect, string>> = {
  gnu: 'GNU',
  rars: 'RARS',
  venus: 'Venus',
  ripes: 'Ripes',
  qtrvsim: 'QtRvSim',
};

const CAUSE_TITLES: Readonly<Record<Cause, string>> = {
  static: 'Against the fixed rule',
  cold: 'Warm-up',
  aliasing: 'Aliasing',
  stale: 'Stale tables',
  'loop-exit': 'Loop exit',
  pattern: 'Repeating pattern',
  correlated: 'Correlated branch',
  data: 'Data-dependent',
  'btb-cold': 'BTB warm-up',
  'btb-evicted': 'BTB eviction',
  'btb-alias': 'BTB aliasing',
  'target-changed': 'Changing target',
  'ras-overflow': 'RAS overflow',
  'ras-mismatch': 'RAS mismatch',
};

export function causeTitle({ cause, ranTooSeldom }: LineFinding['causes'][number]): string {
  return cause === 'data' && ranTooSeldom ? 'Too few executions' : CAUSE_TITLES[cause];
}

/** "mispredicted 25 of 50, 50 cycles lost (16% of the run)". */
export function costOf(finding: LineFinding, { cycles }: Totals): string {
  const headline = branchHeadline({ ...finding.branches[0], ...finding, causes: {} });
  const share =
    finding.lostCycles > 0 && cycles ? ` (${percent(finding.lostCycles, cycles)} of the run)` : '';
  const several =
    finding.branches.length > 1 ? `, over ${counted(finding.branches.length, 'branch', 'branches')}` : '';
  return headline + share + several;
}
