import { expect, test } from 'vitest';
import { parsePredictor } from '../../server/src/predictors/registry';
import { analyzeSource, branchOn } from '../support/run';

const twinOf = (spec: string) => parsePredictor(spec).create({ shift: 2, twin: true });

/** The branch on line 22 is taken 20 times, and no other runs. */
const ALWAYS_TAKEN = `${'jal f\n'.repeat(20)}j end\nf: beqz zero, 1f\nnop\n1: ret\nend:`;

test.each([
  // The chooser starts on `never`, and one update turns it.
  ['tournament(first=never,second=always)', 1, 1],
  ['tournament(first=never,second=always,init=0)', 2, 2],
  // Both sides are wrong twice, which no chooser could mend. Then bimodal is right, but not yet chosen.
  ['tournament(first=never,second=bimodal)', 3, 1],
  ['tournament(first=never,second=never)', 20, 0],
  // The chosen side's own counter is cold.
  ['tournament(first=bimodal,second=never)', 2, 2],
])('a chooser is cold only where the sides disagree: %s misses %i, %i cold', (predictor, misses, cold) => {
  const branch = branchOn(analyzeSource(ALWAYS_TAKEN, { predictor, btb: 'perfect' }), 22);
  expect([branch.mispredicts, branch.causes.cold ?? 0]).toEqual([misses, cold]);
});

test('a twin that is full forgets every copy, those in its table too', () => {
  const twin = twinOf('bimodal(entries=2,bits=1)');
  const other = (n: number) => 8 * n + 4;
  twin.update(0, true, 0);
  for (let n = 1; n < 2 ** 20; n++) twin.update(other(n), true, 0);
  expect([0, other(1)].map((pc) => twin.predict(pc, 0))).toEqual([true, true]);
  twin.update(other(2 ** 20), true, 0);
  expect([0, other(1), other(2 ** 20)].map((pc) => twin.predict(pc, 0))).toEqual([false, false, true]);
});
