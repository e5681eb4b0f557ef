import { definePredictor } from '../define';
import { checkInit, COUNTER_OPTIONS, entriesOption, historyOption, SHIFT } from '../parts/common-options';
import { concat } from '../parts/indexing';

export const gselect = definePredictor({
  name: 'gselect',
  doc: 'Counters picked by the address joined to the global history',
  options: {
    entries: entriesOption(4096),
    history: historyOption(4, 'global'),
    ...COUNTER_OPTIONS,
    shift: SHIFT,
  },
  traits: { pickedBy: 'global' },
  check: checkInit,
  build({ history, ...counters }, parts) {
    const ghr = parts.globalHistory(history);
    return parts.counters('PHT', counters, concat(ghr));
  },
});
