import { expect, test } from 'vitest';
import { Diagnosis, type Twin } from '../../server/src/predictors/predictor';
import { parsePredictor } from '../../server/src/predictors/registry';
import { analyzeSource, branchOn } from '../support/run';
import { table } from './support';

const twinOf = (spec: string) => parsePredictor(spec).create({ shift: 2, twin: true });

function diagnosed(twin: Twin, pc: number, executions: number) {
  const diagnosis = new Diagnosis().reset(executions);
  twin.diagnose(pc, 0, diagnosis);
  return diagnosis;
}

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

test.each([
  [0, 4],
  [3, 1],
  [4, 1],
  [7, 4],
])('a three-bit counter that starts at %i is cold for %i updates', (init, updates) => {
  const twin = twinOf(`bimodal(bits=3,init=${init})`);
  const cold = Array.from({ length: 6 }, () => {
    const { cold } = diagnosed(twin, 0, 100);
    twin.update(0, true, 0);
    return cold;
  });
  expect(cold.indexOf(false)).toBe(updates);
});

test("TAGE's base counter can be cold only while it decides", () => {
  const twin = twinOf('tage(tables=1,history=1,path=0)');
  expect(diagnosed(twin, 0, 0).cold).toBe(true);
  // The first miss takes an entry for the history 0, to which the second outcome returns.
  [true, false].forEach((taken) => twin.update(0, taken, 0));
  expect([twin.explain(0, 0).reason, diagnosed(twin, 0, 0).cold]).toEqual([
    expect.stringContaining('T1'),
    false,
  ]);
});

test("a perceptron's rival is the latest other branch to have trained its row", () => {
  const twin = twinOf('perceptron(entries=1)');
  twin.update(4, true, 0);
  expect(diagnosed(twin, 4, 1).rival).toBeNaN();
  [8, 12, 4].forEach((pc) => twin.update(pc, true, 0));
  expect([4, 8].map((pc) => diagnosed(twin, pc, 1).rival)).toEqual([12, 4]);
});

test('a twin of tage-sc-l keeps local histories apart, but not the shared ones', () => {
  const twin = twinOf('tage-sc-l');
  // 4,096 bytes apart, the two meet in the first entry of both tables.
  [0, 4096, 0].forEach((pc) => twin.update(pc, true, 0));
  expect(['BHT', 'sharedBHT'].map((name) => table(twin, name).value(0))).toEqual([0b11, 0b111]);
});
