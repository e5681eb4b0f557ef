import { integer, size } from '../../spec/options';
import { definePredictor } from '../define';
import { historyOption, MAX_ENTRIES, SHIFT } from '../parts/common-options';
import type { Counters } from '../parts/counters';
import { byAddress, xor } from '../parts/indexing';

/** Lee, Chen and Mudge, MICRO 1997. Branches that share a counter then mostly agree on its direction. */
export const biMode = definePredictor({
  name: 'bi-mode',
  doc: 'Two gshare tables, for branches that are mostly taken and mostly not, and counters that choose one',
  options: {
    entries: size(2048, 1, MAX_ENTRIES, 'Counters in each of the two PHTs'),
    history: historyOption(11, 'global'),
    choices: size(2048, 1, MAX_ENTRIES, 'Counters that choose a PHT'),
    init: integer(2, 0, 3, 'What each choice starts at'),
    shift: SHIFT,
  },
  traits: ({ entries, choices }) => ({ pickedBy: 'global', entries: 2 * entries + choices }),
  build({ entries, history, choices, init }, parts) {
    const ghr = parts.globalHistory(history);
    const takenPht = parts.counters('takenPHT', { entries, bits: 2, init: 2 }, xor(ghr));
    const notTakenPht = parts.counters('notTakenPHT', { entries, bits: 2, init: 1 }, xor(ghr));
    const choice = parts.counters('choice', { entries: choices, bits: 2, init }, byAddress);
    const phtFor = (mostlyTaken: boolean): Counters => (mostlyTaken ? takenPht : notTakenPht);
    return {
      predict: (branch) => phtFor(choice.predict(branch)).predict(branch),
      train(branch, taken) {
        const pht = phtFor(choice.said(branch));
        pht.train(branch, taken);
        // A choice that went against the outcome stands, if its PHT was right all the same.
        if (choice.said(branch) === taken || pht.said(branch) !== taken) choice.train(branch, taken);
      },
      reason(branch) {
        const side = choice.said(branch) ? 'taken' : 'not-taken';
        return `its choice picks the ${side} PHT, where ${phtFor(choice.said(branch)).reason(branch)}`;
      },
    };
  },
});
