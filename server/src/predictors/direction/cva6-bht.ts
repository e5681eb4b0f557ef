import { integer } from '../../spec/options';
import { definePredictor } from '../define';
import { COUNTER_OPTIONS, entriesOption, MAX_SHIFT } from '../parts/common-options';
import { byAddress } from '../parts/indexing';

export const cva6Bht = definePredictor({
  name: 'cva6-bht',
  doc: "CVA6's counters; until an entry is written, backward branches are predicted taken",
  options: {
    entries: entriesOption(128),
    bits: COUNTER_OPTIONS.bits,
    shift: integer(1, 0, MAX_SHIFT, 'Low address bits to skip'),
  },
  build({ entries, bits }, parts) {
    const bht = parts.counters('BHT', { entries, bits, init: 0, validBit: true }, byAddress);
    return {
      predict(branch) {
        const taken = bht.predict(branch);
        return bht.wasValid(branch) ? taken : branch.target < branch.pc;
      },
      train: (branch, taken) => bht.train(branch, taken),
      reason(branch) {
        if (bht.wasValid(branch)) return bht.reason(branch);
        return branch.target < branch.pc
          ? 'its entry is not valid yet, so a backward branch is predicted taken'
          : 'its entry is not valid yet, so a forward branch is predicted not taken';
      },
    };
  },
});
