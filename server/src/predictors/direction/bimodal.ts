import type { PredictorModel } from '../model';
import { checkInit, COUNTER_OPTIONS, entriesOption, SHIFT, shifted } from '../parts/common-options';
import { CounterPredictor } from '../parts/counter-predictor';
import { define } from '../../spec/spec';

export const bimodal = define({
  name: 'bimodal',
  doc: 'A saturating counter for each address; with bits=1, the last outcome',
  options: { entries: entriesOption(1024), ...COUNTER_OPTIONS, shift: SHIFT },
  build({ shift, ...counters }): PredictorModel {
    checkInit('bimodal', counters);
    const shape = { ...counters, history: 0, mix: 'xor' } as const;
    return { create: (context) => new CounterPredictor(shape, shifted(context, shift)) };
  },
});
