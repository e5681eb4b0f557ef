import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Branches, BulkTwin, updateAll } from '../../server/src/predictors/fast/bulk';
import { Diagnosis, type DirectionPredictor } from '../../server/src/predictors/predictor';
import { parsePredictor } from '../../server/src/predictors/registry';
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

function findings(diagnose: (diagnosis: Diagnosis) => void) {
  const diagnosis = new Diagnosis().reset(Infinity);
  diagnose(diagnosis);
  return diagnosis;
}

test('branches in bulk leave a predictor and its twin as they would one by one', () => {
  const agrees = fc.property(specs, batches, (spec, runs) => {
    const model = parsePredictor(spec);
    const [fast, plain] = [0, 1].map(() => model.create({ shift: 2 }));
    const [fastTwin, plainTwin] = [0, 1].map(() => model.create({ shift: 2, twin: true }));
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

test.each(['local', 'cva6-bht', 'bi-mode', 'tournament(first=never,second=always)', 'btfn'])(
  '%s is more than wired counters, and gets no kernel',
  (spec) => {
    expect(BulkTwin.of(parsePredictor(spec).create({ shift: 2, twin: true }))).toBeUndefined();
  },
);
