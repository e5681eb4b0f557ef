import { define, parseSpec } from '../../spec/spec';
import { SHIFT } from '../parts/common-options';
import { gselect } from './gselect';
import { local } from './local';
import { tournament } from './tournament';

const SIDES = { noun: 'predictor', definitions: [local, gselect] };

/** Each history is as wide as its table's index, so no address bits are mixed in. */
export const alpha21264 = define({
  name: 'alpha21264',
  doc: "The Alpha 21264's tournament of a 10-bit local and a 12-bit global history",
  options: { shift: SHIFT },
  build({ shift }, given) {
    const first = parseSpec('local(histories=1024, history=10, entries=1024, bits=3)', SIDES);
    const second = { ...parseSpec('gselect(entries=4096, history=12)', SIDES), name: 'global' };
    const values = { first, second, entries: 4096, by: 'history', init: 1, train: 'both', shift };
    return tournament(() => SIDES).build(values, given);
  },
});
