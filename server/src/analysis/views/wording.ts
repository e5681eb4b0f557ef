import { binary, counted } from '../../base/numbers';
import type { EntryRead } from '../../predictors/predictor';
import { wayOf } from '../report/wording';
import type { BranchEvent } from './moment';

/** "predicted not taken by PHT[2] (01, weakly not taken)". */
function predictionText({ kind, predictedTaken, verdict, stalls, direction, ras, btb }: BranchEvent): string {
  if (stalls) return 'not predicted';
  if (kind === 'conditional') {
    if (!direction) return 'not predicted';
    const [decider] = direction.reads;
    return `predicted ${wayOf(predictedTaken)}${decider ? ` by ${readText(decider)}` : `: ${direction.reason}`}`;
  }
  const source = kind === 'return' && ras?.index !== undefined ? ras : btb;
  if (!source) return verdict === 'correct' ? 'fetch knows its target' : 'no table holds its target';
  return source.index === undefined ? `not in the ${source.table}` : `predicted by ${readText(source)}`;
}

/** "is taken: mispredict, 2 cycles lost (cold)". */
function outcomeText(event: BranchEvent): string {
  const { kind, taken, predictedTaken, target, verdict, lostCycles, cause } = event;
  const what = kind === 'conditional' ? `is ${wayOf(taken)}` : `goes to ${target}`;
  const lost = lostCycles > 0 ? `, ${counted(lostCycles, 'cycle')} lost` : '';
  const right = taken === predictedTaken ? 'right' : 'wrong direction, but fetch went the right way';
  const judged = { correct: right, redirect: 'redirect at decode', mispredict: 'mispredict' }[verdict];
  return `${what}: ${event.stalls ? 'fetch waits for it' : judged}${lost}${cause ? ` (${cause})` : ''}`;
}

export function eventText(event: BranchEvent): string {
  return `${predictionText(event)}; ${outcomeText(event)}`;
}

/** For beside the code, where its end may be out of sight: "predicts not taken: PHT[2]=01 · mispredict (cold)". */
export function briefText(event: BranchEvent): string {
  const { kind, predictedTaken, verdict, cause, direction } = event;
  const judged = verdict === 'correct' ? '' : ` · ${verdict}${cause ? ` (${cause})` : ''}`;
  if (kind !== 'conditional' || !direction || event.stalls) return predictionText(event) + judged;
  const decider = direction.reads.at(0);
  const bits = decider?.counter ? `=${binary(decider.counter.value, decider.counter.bits)}` : '';
  return `predicts ${wayOf(predictedTaken)}${decider ? `: ${readName(decider)}${bits}` : ''}${judged}`;
}

function readText(read: EntryRead): string {
  return `${readName(read)} (${read.state})`;
}

function readName({ table, index }: EntryRead): string {
  return index === undefined ? table : `${table}[${index}]`;
}
