import { definePredictor } from '../define';
import type { Rule } from '../parts/part';

export const stall = definePredictor({
  name: 'stall',
  doc: 'No prediction: fetch waits for every branch and jump',
  options: {},
  traits: { fixed: true, stalls: true },
  build: () => fixed(() => false, 'nothing is predicted: fetch waits for the branch'),
});

export const never = definePredictor({
  name: 'never',
  doc: 'Predicts every branch not taken',
  options: {},
  traits: { fixed: true },
  build: () => fixed(() => false, 'every branch is predicted not taken'),
});

export const always = definePredictor({
  name: 'always',
  doc: 'Predicts every branch taken',
  options: {},
  traits: { fixed: true },
  build: () => fixed(() => true, 'every branch is predicted taken'),
});

export const btfn = definePredictor({
  name: 'btfn',
  doc: 'Predicts backward branches taken and forward ones not taken',
  options: {},
  traits: { fixed: true, needsTargets: true },
  build: () =>
    fixed(({ pc, target }) => target < pc, 'backward branches are predicted taken, forward ones not taken'),
});

function fixed(predict: Rule['predict'], reason: string): Rule {
  return { predict, train() {}, reason: () => reason };
}
