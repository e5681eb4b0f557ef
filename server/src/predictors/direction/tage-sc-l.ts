import { choice } from '../../spec/options';
import { definePredictor } from '../define';
import { SHIFT } from '../parts/common-options';
import type { InFlight } from '../parts/part';
import { BUDGETS } from '../tage/budgets';
import { TageCore } from '../tage/core';
import { Corrector } from '../tage/corrector';
import { LoopPredictor } from '../tage/loop';

/** After Seznec, CBP 2016: the corrector may overturn TAGE, and the loop predictor both. */
export const tageScL = definePredictor({
  name: 'tage-sc-l',
  doc: 'TAGE with a statistical corrector and a loop predictor',
  options: { budget: choice('64kb', ['8kb', '64kb'], 'Storage, as in the 2016 championship'), shift: SHIFT },
  traits: { relativeCost: 10 },
  build({ budget }, parts) {
    const tage = parts.add(new TageCore(BUDGETS[budget].tage, parts));
    const corrector = parts.add(new Corrector(BUDGETS[budget].corrector, parts));
    const loops = parts.add(new LoopPredictor(BUDGETS[budget].loops, parts));
    const corrected = (branch: InFlight): boolean => corrector.sum(branch) >= 0;
    const overturns = (branch: InFlight): boolean => corrected(branch) !== tage.readings.of(branch).taken;
    const answer = (branch: InFlight): boolean => loops.said(branch) ?? corrected(branch);
    return {
      predict(branch) {
        tage.predict(branch);
        corrector.read(tage.readings.of(branch), tage.tagged.history.path);
        loops.read(branch);
        return answer(branch);
      },
      train(branch, taken) {
        loops.train(branch, taken, corrected(branch) === taken);
        corrector.train(branch, taken);
        tage.train(branch, taken, answer(branch) === taken);
      },
      reason(branch) {
        if (loops.said(branch) !== undefined) return loops.reason(branch);
        const sum = `with a sum of ${corrector.sum(branch)}`;
        if (overturns(branch)) return `the corrector overturns TAGE ${sum}`;
        return `${tage.reason(branch)}, and the corrector agrees ${sum}`;
      },
      basis(branch) {
        if (loops.said(branch) !== undefined) return { decides: [loops, tage] };
        return { decides: overturns(branch) ? [corrector, tage] : [tage], also: [loops] };
      },
    };
  },
});
