import type { PredictorModel } from '../model';
import { choice } from '../../spec/options';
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

export const gshare = define({
  name: 'gshare',
  doc: 'Counters picked by the address XOR the global history',
  options: {
    entries: entriesOption(4096),
    history: historyOption(12, 'global'),
    ...COUNTER_OPTIONS,
    newest: choice('low', ['low', 'high'], 'The end of the history at which outcomes enter'),
    align: choice('low', ['low', 'high'], 'The end of the index that the history is XORed into'),
    shift: SHIFT,
  },
  build({ shift, align, ...counters }): PredictorModel {
    checkInit('gshare', counters);
    const shape = { ...counters, mix: align === 'high' ? 'xor-high' : 'xor' } as const;
    return { create: (context) => new CounterPredictor(shape, shifted(context, shift)) };
  },
});
