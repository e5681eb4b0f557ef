import { counted } from '../../base/numbers';
import type { EntryRead } from '../../predictors/predictor';
import type { BranchEvent, Change } from './moment';

/** "predicted not taken by PHT[2] (01, weakly not taken)". */
export function predictionText({ kind, predictedTaken, direction, ras, btb }: BranchEvent): string {
  if (kind === 'conditional') {
    if (!direction) return 'not predicted';
    const [decider] = direction.reads;
    return `predicted ${way(predictedTaken)}${decider ? ` by ${readText(decider)}` : `: ${direction.reason}`}`;
  }
  const source = kind === 'return' && ras?.index !== undefined ? ras : btb;
  if (!source) return 'no table holds its target';
  return source.index === undefined ? `not in the ${source.table}` : `predicted by ${readText(source)}`;
}

/** "is taken: mispredict, 2 cycles lost (cold)". */
export function outcomeText(event: BranchEvent): string {
  const { kind, taken, predictedTaken, target, verdict, lostCycles, cause } = event;
  const what = kind === 'conditional' ? `is ${way(taken)}` : `goes to ${target}`;
  const lost = lostCycles > 0 ? `, ${counted(lostCycles, 'cycle')} lost` : '';
  const right = taken === predictedTaken ? 'right' : 'wrong direction, but fetch went the right way';
  const judged = { correct: right, redirect: 'redirect at decode', mispredict: 'mispredict' }[verdict];
  return `${what}: ${judged}${lost}${cause ? ` (${cause})` : ''}`;
}

export function eventText(event: BranchEvent): string {
  return `${predictionText(event)}; ${outcomeText(event)}`;
}

/** "PHT[2] 01, weakly not taken → 10, weakly taken". */
export function changeText({ name, before, after }: Change): string {
  return `${name} ${before} → ${after}`;
}

function readText({ table, index, state }: EntryRead): string {
  return `${table}${index === undefined ? '' : `[${index}]`} (${state})`;
}

function way(taken: boolean): string {
  return taken ? 'taken' : 'not taken';
}
