import { integer, wordOr } from '../../spec/options';
import { definePredictor } from '../define';
import { SHIFT } from '../parts/common-options';
import type { InFlight } from '../parts/part';
import { MAX_ROWS, WeightRows } from '../parts/weight-rows';

/** Jiménez and Lin, HPCA 2001. */
export const perceptron = definePredictor({
  name: 'perceptron',
  doc: 'A weight for each bit of the global history; the sign of the sum decides',
  options: {
    entries: {
      ...integer(256, 1, MAX_ROWS, 'Perceptrons in the table; need not be a power of two'),
      kind: 'size',
    },
    history: integer(24, 0, 128, 'Bits of global history, each with a weight'),
    bits: integer(8, 2, 16, 'Bits in each weight'),
    threshold: wordOr(
      'auto',
      integer(0, 0, 65_535, 'Trains while the sum is no larger; auto is 1.93 × history + 14'),
    ),
    shift: SHIFT,
  },
  build({ entries, history, bits, threshold }, parts) {
    const theta = threshold === 'auto' ? Math.floor(1.93 * history + 14) : threshold;
    // 1 for the bias, then 1 or -1 for each outcome, the newest first.
    const ghr = new Int8Array(history + 1).fill(-1).fill(1, 0, 1);
    const shift = (_pc: number, taken: boolean): void => {
      for (let i = history; i > 0; i--) ghr[i] = i > 1 ? ghr[i - 1] : taken ? 1 : -1;
    };
    parts.add({ ghr, historyBits: history, shift });
    const latch = parts.latch(() => ({ inputs: new Int8Array(history + 1), sum: 0 }));
    const state = (branch: InFlight): string => {
      const { sum } = latch.of(branch);
      return `sum ${sum}, ${Math.abs(sum) > theta ? 'strongly' : 'weakly'} ${sum < 0 ? 'not ' : ''}taken`;
    };
    const weights = parts.add(new WeightRows('weights', { entries, width: history + 1, bits, state }, parts));
    return {
      predict(branch) {
        const held = latch.of(branch);
        held.inputs.set(ghr);
        held.sum = weights.sum(branch, held.inputs);
        return held.sum >= 0;
      },
      train(branch, taken) {
        const { inputs, sum } = latch.of(branch);
        if (sum >= 0 !== taken || Math.abs(sum) <= theta) weights.add(branch, inputs, taken ? 1 : -1);
      },
      reason(branch) {
        const { inputs, sum } = latch.of(branch);
        const terms = weights.terms(branch, inputs);
        const sizes = terms.map(Math.abs);
        const heaviest = sizes.indexOf(Math.max(...sizes));
        const source = heaviest === 0 ? 'the bias' : `the outcome ${heaviest} back`;
        const most = terms[heaviest] === 0 ? '' : `; ${source} weighs most, with ${terms[heaviest]}`;
        return `its weighted sum is ${sum}, which is ${sum < 0 ? '' : 'not '}negative${most}`;
      },
    };
  },
});
