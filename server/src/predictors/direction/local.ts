import { choice, size } from '../../spec/options';
import { definePredictor } from '../define';
import { checkInit, COUNTER_OPTIONS, entriesOption, historyOption, SHIFT } from '../parts/common-options';
import { concat, xor } from '../parts/indexing';

export const local = definePredictor({
  name: 'local',
  doc: "Counters picked by the address and the branch's own latest outcomes",
  options: {
    histories: size(1024, 1, 1 << 20, 'Histories in the BHT'),
    history: historyOption(4, 'local'),
    entries: entriesOption(4096),
    index: choice('concat', ['concat', 'xor'], 'How the history joins the address'),
    ...COUNTER_OPTIONS,
    shift: SHIFT,
  },
  traits: { pickedBy: 'local' },
  check: checkInit,
  build({ histories, history, index, ...counters }, parts) {
    const bht = parts.localHistories('BHT', histories, history);
    return parts.counters('PHT', counters, index === 'xor' ? xor(bht) : concat(bht));
  },
});
