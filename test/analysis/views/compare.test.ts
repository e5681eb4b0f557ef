import { expect, test } from 'vitest';
import { alternating, inspect, loop } from './support';

test('predictors are set side by side for each branch', () => {
  const { ask } = inspect(alternating(50));
  const answer = ask({ kind: 'compare', predictors: ['bimodal(bits=1)', 'never', 'bimodal()'] });
  expect(answer).toMatchObject({ progress: 1, covered: 228, available: 228, edited: false });
  expect(answer.predictors.map(({ spec, totals }) => [spec, totals.storageBits, totals.cycles])).toEqual([
    ['bimodal', 2048, 228 + 4 + 2 * 28],
    ['bimodal(bits=1)', 1024, 228 + 4 + 2 * 52],
    ['never', 0, 228 + 4 + 2 * 74],
  ]);
  expect(answer.branches.map(({ line, mispredicts }) => [line, mispredicts])).toEqual([
    [2, [25, 50, 25]],
    [6, [3, 2, 49]],
  ]);
});

test('each predictor is also tried at other sizes', () => {
  const [{ sizes }] = inspect(alternating(50)).ask({ kind: 'compare', predictors: [] }).predictors;
  expect(sizes.map(({ storageBits }) => storageBits)).toEqual([8, 32, 128, 512, 2048, 8192, 32_768]);
  // From 16 entries on, the two branches have a counter each.
  expect(sizes.slice(1).map(({ mispredicts }) => mispredicts)).toEqual(Array(6).fill(28));
});

test('accuracy over time dips where a loop warms up and where it ends', () => {
  const [{ accuracy }] = inspect(loop(32)).ask({ kind: 'compare', predictors: [] }).predictors;
  // Of 67 instructions, the first 24 hold 11 branches, the next 16 hold 8, and the rest 13.
  expect(accuracy).toEqual([
    { position: 24, share: 1 - 2 / 11 },
    { position: 40, share: 1 },
    { position: 67, share: 1 - 1 / 13 },
  ]);
});

test('a comparison follows the moment, forwards and backwards', () => {
  const { ask } = inspect(loop(5));
  const missesAt = (at: number) =>
    ask({ kind: 'compare', at, predictors: [] }).predictors[0].totals.mispredicts;
  expect([3, 13, 5].map(missesAt)).toEqual([1, 3, 2]);
});

test('an endless run is compared in slices over its first stretch, or whole on request', () => {
  const { askUntilDone } = inspect('_start: beqz zero, _start', { predictor: 'btfn' }, 1_200_000);
  const answers = askUntilDone({ kind: 'compare', predictors: ['never'] });
  expect(answers.length).toBeGreaterThan(2);
  expect(answers.at(-1)).toMatchObject({ covered: 1_000_000, available: 1_200_000 });
  const whole = askUntilDone({ kind: 'compare', predictors: ['never'], whole: true }).at(-1);
  expect(whole.predictors[1].totals.mispredicts).toBe(1_200_000);
});

test('a sweep adds each of its SPECs, and a bad SPEC or too many get a reason', () => {
  const { ask, inspector } = inspect(loop(5));
  const specs = ask({ kind: 'compare', predictors: ['gshare(history=1..2)'] }).predictors.map(
    ({ spec }) => spec,
  );
  expect(specs).toEqual(['bimodal', 'gshare(history=1)', 'gshare(history=2)']);
  const problem = (spec: string) => inspector.answer({ kind: 'compare', predictors: [spec] });
  expect(problem('gshar')).toEqual({ error: expect.stringContaining("did you mean 'gshare'") });
  expect(problem('gshare(history=1..8)')).toEqual({ error: expect.stringContaining('at most 8') });
});
