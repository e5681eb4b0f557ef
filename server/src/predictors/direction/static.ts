import type { PredictorModel } from '../model';
import type { DirectionPredictor, Explanation } from '../predictor';
import { define, type Definition } from '../../spec/spec';

/** Whether a rule predicts taken. */
interface Rule {
  readonly backward: boolean;
  readonly forward: boolean;
  readonly reason: string;
}

export const stall = defineRule(
  'stall',
  'No prediction: fetch waits for every branch and jump',
  { backward: false, forward: false, reason: 'nothing is predicted: fetch waits for the branch' },
  { stalls: true },
);

export const never = defineRule('never', 'Predicts every branch not taken', {
  backward: false,
  forward: false,
  reason: 'every branch is predicted not taken',
});

export const always = defineRule('always', 'Predicts every branch taken', {
  backward: true,
  forward: true,
  reason: 'every branch is predicted taken',
});

export const btfn = defineRule(
  'btfn',
  'Predicts backward branches taken and forward ones not taken',
  { backward: true, forward: false, reason: 'backward branches are predicted taken, forward ones not taken' },
  { needsTargets: true },
);

function defineRule(
  name: string,
  doc: string,
  rule: Rule,
  traits: Partial<PredictorModel> = {},
): Definition<PredictorModel> {
  const model = { ...traits, fixed: true, create: () => new StaticPredictor(rule) };
  return define({ name, doc, options: {}, build: () => model });
}

class StaticPredictor implements DirectionPredictor {
  readonly storageBits = 0;
  readonly tables = [];
  readonly historyBits = 0;

  constructor(private readonly rule: Rule) {}

  predict(pc: number, target: number): boolean {
    return target < pc ? this.rule.backward : this.rule.forward;
  }

  update(pc: number, _taken: boolean, target: number): boolean {
    return this.predict(pc, target);
  }

  lookup(_slot: number, pc: number, target: number): boolean {
    return this.predict(pc, target);
  }

  explain(pc: number, target: number): Explanation {
    return { taken: this.predict(pc, target), reason: this.rule.reason, reads: [] };
  }

  train(): void {}
  shift(): void {}
}
