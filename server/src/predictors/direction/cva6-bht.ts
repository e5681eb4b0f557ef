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
  build: ({ entries, bits }, parts) =>
    parts.counters('BHT', { entries, bits, init: 0, validBit: true }, byAddress),
});
