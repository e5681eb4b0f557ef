import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Branches, BulkTwin, updateAll } from '../../server/src/predictors/fast/bulk';
import { fastest } from '../../server/src/predictors/fast/fastest';
import { OneTable } from '../../server/src/predictors/fast/one-table';
import { TwoLevel } from '../../server/src/predictors/fast/two-level';
import { Diagnosis, type DirectionPredictor, SLOTS } from '../../server/src/predictors/predictor';
import { parsePredictor } from '../../server/src/predictors/registry';
import { watchUpdate } from '../../server/src/predictors/watch';
import type { Step } from './support';

const end = fc.constantFrom('low', 'high');
const counters = fc
  .tuple(fc.constantFrom(1, 4, 64), fc.constantFrom(1, 2, 3, 8), fc.nat(255), fc.nat(3))
  .map(
    ([entries, bits, init, shift]) =>
      `entries=${entries},bits=${bits},init=${init % 2 ** bits},shift=${shift}`,
  );
const history = fc.constantFrom(0, 1, 3, 6, 9, 31, 32);
const specs = fc.oneof(
  counters.map((options) => `bimodal(${options})`),
  fc.tuple(counters, history).map(([options, bits]) => `gselect(${options},history=${bits})`),
  fc
    .tuple(counters, history, end, end)
    .map(
      ([options, bits, newest, align]) =>
        `gshare(${options},history=${bits},newest=${newest},align=${align})`,
    ),
);
const address = fc.constantFrom(0, 4, 6, 0x100, 0x104, 0x8000_0010, -64);
const batches = fc.array(fc.array(fc.tuple(address, fc.boolean()), { maxLength: 60, size: 'max' }), {
  minLength: 3,
  maxLength: 6,
});

function columns(run: readonly Step[]): Branches {
  return {
    count: run.length,
    pc: Float64Array.from(run, ([pc]) => pc),
    target: new Float64Array(run.length),
    taken: Uint8Array.from(run, ([, taken]) => Number(taken)),
    predicted: new Uint8Array(run.length),
    index: new Int32Array(run.length),
  };
}

const contents = ({ tables: [pht] }: DirectionPredictor) =>
  Array.from({ length: pht.size }, (_, index) => [pht.value(index), pht.users(index)]);

function both<P extends DirectionPredictor>(create: () => P) {
  const fast = fastest(create());
  expect(fast).toBeInstanceOf(OneTable);
  return [fast, create()];
}

function findings(diagnose: (diagnosis: Diagnosis) => void) {
  const diagnosis = new Diagnosis().reset(Infinity);
  diagnose(diagnosis);
  return diagnosis;
}

test('branches in bulk leave a predictor and its twin as they would one by one', () => {
  const agrees = fc.property(specs, batches, (spec, runs) => {
    const model = parsePredictor(spec);
    const [fast, plain] = both(() => model.create({ shift: 2 }));
    const [fastTwin, plainTwin] = both(() => model.create({ shift: 2, twin: true }));
    const bulk = BulkTwin.of(fastTwin)!;
    for (const run of runs) {
      const branches = columns(run);
      updateAll(fast, branches);
      const guesses = bulk.updateAll(branches);
      const inBulk = run.map(([, taken], row) => {
        const predicted = branches.predicted[row] === 1;
        const found = predicted !== taken && findings((diagnosis) => bulk.diagnose(branches, row, diagnosis));
        return [predicted, found, guesses[row] === 1];
      });
      const oneByOne = run.map(([pc, taken]) => {
        const predicted = plain.update(pc, taken, 0);
        const found = predicted !== taken && findings((diagnosis) => plainTwin.diagnose(pc, 0, diagnosis));
        return [predicted, found, plainTwin.update(pc, taken, 0)];
      });
      expect(inBulk).toEqual(oneByOne);
      expect([fast.explain(4, 0), contents(fast)]).toEqual([plain.explain(4, 0), contents(plain)]);
      expect(fastTwin.explain(4, 0)).toEqual(plainTwin.explain(4, 0));
    }
  });
  fc.assert(agrees, { seed: 1, numRuns: 80 });
});

test('the fast path for local histories answers, writes and diagnoses as the plain code does', () => {
  const locals = fc
    .tuple(counters, history, fc.constantFrom(1, 2, 64), fc.constantFrom('concat', 'xor'))
    .map(
      ([options, bits, histories, index]) =>
        `local(${options},history=${bits},histories=${histories},index=${index})`,
    );
  const everyEntry = ({ tables }: DirectionPredictor) => tables.map((table) => contents({ tables: [table] }));
  const agrees = fc.property(locals, batches, fc.boolean(), (spec, runs, twin) => {
    const create = () => parsePredictor(spec).create({ shift: 2, twin });
    const [fast, plain] = [fastest(create()), create()];
    expect(fast).toBeInstanceOf(TwoLevel);
    const [ours, theirs] = [fast, plain].map((predictor) => [
      runs
        .flat()
        .map(([pc, taken]) => [
          findings((diagnosis) => predictor.diagnose(pc, 0, diagnosis)),
          predictor.update(pc, taken, 0),
        ]),
      everyEntry(predictor),
    ]);
    expect(ours).toEqual(theirs);
  });
  fc.assert(agrees, { seed: 1, numRuns: 80 });
});

test('the fast path for one table answers, trains late and diagnoses as the plain code does', () => {
  const withValidBits = fc.constantFrom('cva6-bht(entries=4)', 'cva6-bht(entries=64,bits=8)');
  const agrees = fc.property(fc.oneof(specs, withValidBits), batches, fc.nat(4), (spec, runs, delay) => {
    const model = parsePredictor(spec);
    const run = runs.flat();
    const record = (predictor: DirectionPredictor, ask: (pc: number) => unknown) =>
      run.map(([pc, taken], i) => {
        const answers = [predictor.lookup(i % SLOTS, pc, 5), predictor.predict(4, 0), ask(pc)];
        predictor.shift(pc, taken, 5);
        if (i >= delay) predictor.train((i - delay) % SLOTS, run[i - delay][1]);
        return answers;
      });
    const [fast, plain] = both(() => model.create({ shift: 2 })).map((one) => [
      record(one, (pc) => one.explain(pc, 5).reason),
      watchUpdate(one, 4, true, 0),
      contents(one),
    ]);
    const [fastTwin, plainTwin] = both(() => model.create({ shift: 2, twin: true })).map((one) =>
      record(one, (pc) => findings((diagnosis) => one.diagnose(pc, 5, diagnosis))),
    );
    expect([fast, fastTwin]).toEqual([plain, plainTwin]);
  });
  fc.assert(agrees, { seed: 1, numRuns: 60 });
});

test.each(['perceptron', 'bi-mode', 'tournament(first=never,second=always)', 'btfn'])(
  '%s is more than wired counters, and stays plain',
  (spec) => {
    const predictor = parsePredictor(spec).create({ shift: 2 });
    expect(fastest(predictor)).toBe(predictor);
  },
);
