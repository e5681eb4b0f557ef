import { definePredictor } from '../define';
import { checkInit, COUNTER_OPTIONS, entriesOption, SHIFT } from '../parts/common-options';
import { byAddress } from '../parts/indexing';

export const bimodal = definePredictor({
  name: 'bimodal',
  doc: 'A saturating counter for each address; with bits=1, the last outcome',
  options: { entries: entriesOption(1024), ...COUNTER_OPTIONS, shift: SHIFT },
  check: checkInit,
  build: (counters, parts) => parts.counters('PHT', counters, byAddress),
});
