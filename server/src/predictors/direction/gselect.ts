import type { PredictorModel } from '../model';
import {
  checkInit,
  COUNTER_OPTIONS,
  entriesOption,
  historyOption,
  SHIFT,
  shifted,
} from '../parts/common-options';
import { CounterPredictor } from '../parts/counter-predictor';
import { define } from '../../spec/spec';

export const gselect = define({
  name: 'gselect',
  doc: 'Counters picked by the address joined to the global history',
  options: {
    entries: entriesOption(4096),
    history: historyOption(4, 'global'),
    ...COUNTER_OPTIONS,
    shift: SHIFT,
  },
  build({ shift, ...counters }): PredictorModel {
    checkInit('gselect', counters);
    const shape = { ...counters, mix: 'concat' } as const;
    return { create: (context) => new CounterPredictor(shape, shifted(context, shift)) };
  },
});
