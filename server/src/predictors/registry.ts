import { alpha21264 } from './direction/alpha21264';
import { biMode } from './direction/bi-mode';
import { bimodal } from './direction/bimodal';
import { custom } from './direction/custom';
import { cva6Bht } from './direction/cva6-bht';
import { gselect } from './direction/gselect';
import { gshare } from './direction/gshare';
import { local } from './direction/local';
import { perceptron } from './direction/perceptron';
import { always, btfn, never, stall } from './direction/static';
import { tage } from './direction/tage';
import { tageScL } from './direction/tage-sc-l';
import { tournament } from './direction/tournament';
import type { PredictorModel, PredictorSpec } from './model';
import { type Family, parseSpec } from '../spec/spec';

export const PREDICTORS: Family<PredictorModel> = {
  noun: 'predictor',
  definitions: [
    stall,
    never,
    always,
    btfn,
    bimodal,
    local,
    gselect,
    gshare,
    biMode,
    tournament(() => PREDICTORS),
    alpha21264,
    perceptron,
    tage,
    tageScL,
    cva6Bht,
    custom,
  ],
};

export function parsePredictor(text: string): PredictorSpec {
  return parseSpec(text, PREDICTORS);
}
