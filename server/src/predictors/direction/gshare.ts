import { choice } from '../../spec/options';
import { definePredictor } from '../define';
import { checkInit, COUNTER_OPTIONS, entriesOption, historyOption, SHIFT } from '../parts/common-options';
import { xor } from '../parts/indexing';

export const gshare = definePredictor({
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
  traits: { pickedBy: 'global' },
  check: checkInit,
  build({ history, newest, align, ...counters }, parts) {
    const ghr = parts.globalHistory(history, newest);
    return parts.counters('PHT', counters, xor(ghr, align));
  },
});
