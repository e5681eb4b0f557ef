import { describe, expect, test } from 'vitest';
import { saveState } from '../../server/src/base/state';
import { definePredictor } from '../../server/src/predictors/define';
import { byAddress, computed } from '../../server/src/predictors/parts/indexing';
import type { Rule } from '../../server/src/predictors/parts/part';
import type { Parts } from '../../server/src/predictors/parts/parts';
import { Diagnosis } from '../../server/src/predictors/predictor';
import { parsePredictor } from '../../server/src/predictors/registry';
import { watchUpdate } from '../../server/src/predictors/watch';
import { create, predictions, steps } from './support';

const COUNTERS = { entries: 4, bits: 2, init: 1 };

function declared(build: (parts: Parts) => Rule) {
  const definition = definePredictor({ name: 'x', doc: '', options: {}, build: (_, parts) => build(parts) });
  return definition.build({}, new Set());
}

describe('three tables that vote, each with an index function', () => {
  const model = declared((parts) => {
    const banks = [2, 4, 6].map((skip) => {
      const index = computed(
        ({ pc }) => (pc >> skip) & 3,
        () => `bits ${skip + 1}:${skip}`,
      );
      return parts.counters(`bank${skip}`, COUNTERS, index);
    });
    return {
      predict: (branch) => banks.filter((bank) => bank.predict(branch)).length >= 2,
      train: (branch, taken) => banks.forEach((bank) => bank.train(branch, taken)),
      reason: () => 'most say so',
    };
  });

  test('are stored, explained and edited with no code of their own', () => {
    const predictor = model.create({ shift: 2 });
    expect(predictor.storageBits).toBe(3 * 4 * 2);
    expect(predictor.explain(0b01_10_11_00, 0).reads).toMatchObject([
      { table: 'bank6', index: 1, arithmetic: 'bits 7:6 = 1', state: '01, weakly not taken' },
      { table: 'bank4', index: 2 },
      { table: 'bank2', index: 3 },
    ]);
    predictor.tables.slice(1).forEach((table) => table.write!(0, 3));
    expect(predictor.predict(0, 0)).toBe(true);
  });

  test('get a twin that keeps two branches apart, and names the table that they share', () => {
    const [real, twin] = [model.create({ shift: 2 }), model.create({ shift: 2, twin: true })];
    // 0 and 4 differ only in the first table.
    expect([real, twin].map((one) => predictions(one, [...steps('TT', 0), ...steps('N', 4)]))).toEqual([
      'NTT',
      'NTN',
    ]);
    const diagnosis = new Diagnosis().reset(5);
    twin.diagnose(4, 0, diagnosis);
    expect(diagnosis).toMatchObject({ cold: false, rival: 0, table: 'bank4', index: 0 });
  });
});

test("a predictor over another takes on that one's tables, history and reads, and steps its register back", () => {
  const predictor = declared((parts) => {
    const base = parts.predictor(parsePredictor('gshare(entries=4,history=2)'), 'base');
    const wasWrong = parts.register(1);
    return {
      predict: (branch) => base.predict(branch) !== (wasWrong.value === 1),
      train(branch, taken) {
        wasWrong.value = Number(base.said(branch) !== taken);
        base.train(branch, taken);
      },
      reason: (branch) => base.reason(branch),
    };
  }).create({ shift: 2 });
  expect([predictor.storageBits, predictor.historyBits]).toEqual([8 + 1 + 2, 2]);
  const saved = saveState(predictor);
  predictor.update(0, true, 0);
  expect(predictor.explain(0, 0)).toMatchObject({ taken: true, reads: [{ table: 'PHT_base', index: 1 }] });
  saved.restore();
  expect(predictor.predict(0, 0)).toBe(false);
});

test('the log of one branch holds how each index was formed, and each entry before and after', () => {
  const predictor = create('local(histories=2,history=2,entries=16)');
  predictions(predictor, steps('TN', 0x14));
  expect(watchUpdate(predictor, 0x14, true, 0)).toMatchObject({
    taken: false,
    reads: [
      {
        table: 'PHT',
        index: 0b0110,
        formula: {
          mix: 'concat',
          pc: 0x14,
          shift: 2,
          entries: 16,
          history: { scope: 'local', bits: 2, value: 2 },
        },
      },
      { table: 'BHT', index: 1, formula: { pc: 0x14, shift: 2, entries: 2 } },
    ],
    writes: [
      {
        table: 'PHT',
        index: 0b0110,
        before: ['00', 'strongly not taken'],
        after: ['01', 'weakly not taken'],
      },
      { table: 'BHT', index: 1, before: ['10'], after: ['01'] },
    ],
  });
});

describe('a rule that misuses a table is refused', () => {
  const secondUpdate = (build: (parts: Parts) => Rule) => () => {
    const predictor = declared(build).create({ shift: 2 });
    [0, 16].forEach((pc) => predictor.update(pc, true, 0));
  };

  test.each(['train', 'said'] as const)('%s without predict', (method) => {
    const misuse = secondUpdate((parts) => {
      const pht = parts.counters('PHT', COUNTERS, byAddress);
      return {
        predict: (branch) => branch.pc === 0 && pht.predict(branch),
        train: (branch, taken) => void pht[method](branch, taken),
        reason: () => '',
      };
    });
    expect(misuse).toThrow('PHT was not read for this branch');
  });

  test('an index beyond its end', () => {
    const index = computed(
      ({ pc }) => pc >> 2,
      () => '',
    );
    expect(secondUpdate((parts) => parts.counters('PHT', COUNTERS, index))).toThrow('PHT has no entry 4');
  });
});
