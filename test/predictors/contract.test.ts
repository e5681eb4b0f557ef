import { describe, expect, test } from 'vitest';
import { saveState } from '../../server/src/base/state';
import { SLOTS } from '../../server/src/predictors/predictor';
import { PREDICTORS } from '../../server/src/predictors/registry';
import { watchUpdate } from '../../server/src/predictors/watch';
import { create, mixedRun, predictions, table } from './support';

const SPECS = [
  ...PREDICTORS.definitions.map(({ name }) => name).filter((name) => name !== 'custom'),
  'tournament(first=tournament(train=chosen),second=tage-sc-l(budget=8kb),by=history,train=chosen)',
  'tournament(first=perceptron,second=perceptron(history=0))',
];
const RUN = mixedRun(300);

describe.each(SPECS)('%s', (spec) => {
  const expected = predictions(create(spec), RUN);

  test('predicts the same through lookup, train and shift', () => {
    const predictor = create(spec);
    const staged = RUN.map(([pc, taken], i) => {
      const predicted = predictor.lookup(i % SLOTS, pc, pc - 16);
      predictor.train(i % SLOTS, taken);
      predictor.shift(pc, taken, pc - 16);
      return predicted ? 'T' : 'N';
    });
    expect(staged.join('')).toBe(expected);
  });

  test('returns from update what it would have predicted', () => {
    const predictor = create(spec);
    expect(RUN.map(([pc, taken]) => (predictor.update(pc, taken, pc - 16) ? 'T' : 'N')).join('')).toBe(
      expected,
    );
  });

  test('explains each prediction by entries of its tables, and is not changed by being asked', () => {
    const predictor = create(spec);
    const explained = RUN.map(([pc, taken]) => {
      const explanation = predictor.explain(pc, pc - 16);
      for (const read of explanation.reads) {
        const { size, columns } = table(predictor, read.table);
        expect(read.index).toBeLessThan(size);
        expect(table(predictor, read.table).row(read.index ?? 0)).toHaveLength(columns.length);
      }
      predictor.explain(0x2038, 0);
      predictor.update(pc, taken, pc - 16);
      return explanation.taken ? 'T' : 'N';
    });
    expect(explained.join('')).toBe(expected);
  });

  test('steps back', () => {
    const predictor = create(spec);
    predictions(predictor, RUN.slice(0, 500));
    const saved = saveState(predictor);
    predictions(predictor, mixedRun(100, 7));
    saved.restore();
    expect(predictions(predictor, RUN.slice(500))).toBe(expected.slice(500));
  });

  test('names its tables with distinct identifiers', () => {
    const names = create(spec).tables.map(({ name }) => name);
    expect([...new Set(names)].filter((name) => /^[a-z]\w*$/i.test(name))).toEqual(names);
  });
});

test('late training moves the counter that was read, although the history has moved on', () => {
  const predictor = create('gshare(entries=16,history=4)');
  predictor.lookup(0, 0, 0);
  predictor.shift(0, true, 0);
  predictor.train(0, true);
  expect([0, 1].map((index) => table(predictor, 'PHT').value(index))).toEqual([1, 0]);
});

test.each([
  'gshare(entries=16)',
  'bi-mode(entries=8,choices=8)',
  'cva6-bht(entries=8)',
  'perceptron(entries=3,history=4)',
  'tournament(first=local(histories=4,entries=16),second=bimodal(entries=4),entries=4,train=chosen)',
  'tage(tables=3,entries=8,history=16,base=8)',
])('%s logs as written exactly the entries that change', (spec) => {
  const predictor = create(spec);
  const rows = () =>
    predictor.tables.flatMap(({ name, size, row }) =>
      Array.from({ length: size }, (_, index) => `${name}[${index}] ${row(index)}`),
    );
  for (const [pc, taken] of RUN.slice(0, 200)) {
    const before = rows();
    const { writes } = watchUpdate(predictor, pc, taken, pc - 16);
    const changed = rows().filter((row, i) => row !== before[i]);
    expect(writes.map(({ table, index, after }) => `${table}[${index}] ${after}`).sort()).toEqual(
      changed.sort(),
    );
  }
});
