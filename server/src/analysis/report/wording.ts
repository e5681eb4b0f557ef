import { counted, grouped, percent } from '../../base/numbers';
import { ifValid } from '../../base/problem';
import { parsePredictor } from '../../predictors/registry';
import type { BranchReport, Fix, Totals } from './report';

/** "mispredicted 25 of 50, 50 cycles lost". Every view of a branch says it in these words. */
export function branchHeadline({ executed, mispredicts, redirects, lostCycles }: BranchReport): string {
  const of = (count: number): string => `${grouped(count)} of ${grouped(executed)}`;
  const parts = [
    mispredicts > 0 && `mispredicted ${of(mispredicts)}`,
    redirects > 0 && `redirected ${of(redirects)}`,
    mispredicts + redirects === 0 && `ran ${counted(executed, 'time')}`,
    lostCycles !== null && `${counted(lostCycles, 'cycle')} lost`,
  ];
  return parts.filter(Boolean).join(', ');
}

/** "Use local(history=2): 500 misses become 4". */
export function fixSentence({ key, value, missesBefore, missesAfter, measuredOver }: Fix): string {
  const change = key === 'predictor' || value.startsWith(key) ? value : `${key}=${value}`;
  const stretch = measuredOver === undefined ? '' : ` in the first ${grouped(measuredOver)} instructions`;
  return `Use ${change}: ${counted(missesBefore, 'miss becomes', 'misses become')} ${grouped(missesAfter)}${stretch}`;
}

/** The share of conditional branches whose direction was predicted right; a dash if none was predicted. */
export function accuracy(totals: Totals): string {
  const { conditionals, directionMisses } = totals;
  return hasAccuracy(totals) ? percent(conditionals - directionMisses, conditionals) : '-';
}

export function hasAccuracy({ conditionals, model }: Totals): boolean {
  return conditionals > 0 && !(model && ifValid(() => parsePredictor(model.predictor).stalls));
}

export function wayOf(taken: boolean): string {
  return taken ? 'taken' : 'not taken';
}
