import { describe, expect, test } from 'vitest';
import { create, misses, mixedRun, predictions, steps, type Step, table } from './support';

test.each([
  ['bimodal(bits=1)', 100],
  ['bimodal', 50],
  // Histories 00 once, then 10 twice, each from a counter at 0.
  ['local(history=2)', 3],
])('on a branch that alternates 100 times, %s misses %i', (spec, expected) => {
  expect(misses(create(spec), steps('TN'.repeat(50)))).toBe(expected);
});

test('a counter saturates at both ends and predicts by its top bit', () => {
  expect(predictions(create('bimodal'), steps('NNTTTTTNNNNT'))).toBe('NNNNTTTTTNNN');
  expect(predictions(create('bimodal(bits=3,init=7)'), steps('TNNNNNT'))).toBe('TTTTTNN');
});

test('static rules read only the direction of the branch', () => {
  const answers = (spec: string) => [0xff0, 0x1010].map((target) => create(spec).predict(0x1000, target));
  expect(['never', 'always', 'btfn'].map(answers)).toEqual([
    [false, false],
    [true, true],
    [true, false],
  ]);
});

describe('after taken, taken, not taken, the index of 0x1234 in', () => {
  // 0x1234 >> 2 is 0b100_1000_1101.
  test.each([
    ['bimodal(entries=16)', '(0x1234 >> 2) mod 16 = 13'],
    ['bimodal(entries=16,shift=0)', '(0x1234 >> 0) mod 16 = 4'],
    ['gshare(entries=256,history=4)', '((0x1234 >> 2) ^ 0b0110) mod 256 = 139'],
    ['gshare(entries=256,history=3,newest=high)', '((0x1234 >> 2) ^ 0b011) mod 256 = 142'],
    ['gshare(entries=256,history=4,align=high)', '((0x1234 >> 2) ^ (0b0110 << 4)) mod 256 = 237'],
    ['gshare(entries=4,history=4,align=high)', '((0x1234 >> 2) ^ (0b0110 >> 2)) mod 4 = 0'],
    ['gshare(entries=16,history=32)', `((0x1234 >> 2) ^ 0b${'0'.repeat(29)}110) mod 16 = 11`],
    ['gselect(entries=256)', '((0x1234 >> 2) << 4 | 0b0110) mod 256 = 214'],
    ['local(entries=256,history=2)', '((0x1234 >> 2) << 2 | 0b10) mod 256 = 54'],
    ['local(entries=256,history=2,index=xor)', '((0x1234 >> 2) ^ 0b10) mod 256 = 143'],
    ['perceptron(entries=163)', '(0x1234 >> 2) mod 163 = 24'],
  ])('%s is %s', (spec, arithmetic) => {
    const predictor = create(spec);
    predictions(predictor, steps('TTN', 0x1234));
    expect(predictor.explain(0x1234, 0).reads[0].arithmetic).toBe(arithmetic);
  });
});

describe("a tournament's chooser", () => {
  const chooserAfter = (spec: string, outcomes: string) => {
    const predictor = create(spec);
    return steps(outcomes, 0).map((step) => {
      predictions(predictor, [step]);
      return table(predictor, 'chooser').value(0);
    });
  };

  test('rises when only the second is right, and falls when only the first is', () => {
    expect(chooserAfter('tournament(first=never,second=always)', 'TTTNNNN')).toEqual([2, 3, 3, 2, 1, 0, 0]);
  });

  test('stays when both are right or both wrong', () => {
    expect(chooserAfter('tournament(first=always,second=always)', 'TN')).toEqual([1, 1]);
  });

  test("under train=chosen leaves the other side's counters, but moves its history", () => {
    const predictor = create('tournament(first=always,second=local,train=chosen)');
    predictions(predictor, steps('TTT', 0));
    expect(table(predictor, 'BHT_local').row(0)).toEqual(['0111']);
    expect([0, 1, 3].map((index) => table(predictor, 'PHT_local').value(index))).toEqual([0, 0, 0]);
  });
});

test.each([
  ['always', 0],
  ['bimodal', 2048],
  ['gshare', 8192 + 12],
  ['local', 4096 + 8192],
  ['tournament', 4096 + 8192 + 8192 + 8192 + 12],
  ['alpha21264', 29_696 + 12],
  ['perceptron(entries=163)', 32_624],
  ['cva6-bht', 128 * 3],
])('%s takes %i bits', (spec, bits) => {
  expect(create(spec).storageBits).toBe(bits);
});

test("CVA6's BHT predicts a new loop right once by its direction, then wrong from a counter at 1", () => {
  expect(predictions(create('cva6-bht'), steps('TTTT'))).toBe('TNTT');
  expect(create('cva6-bht').explain(0x1002, 0x1010)).toMatchObject({ taken: false, reads: [{ index: 1 }] });
});

test('an entry knows the branches that wrote it, the latest first', () => {
  const predictor = create('bimodal(entries=4)');
  predictions(
    predictor,
    [0, 16, 32, 16, 4].map((pc): Step => [pc, true]),
  );
  expect([0, 1, 2].map((index) => table(predictor, 'PHT').users(index))).toEqual([[16, 32, 0], [4], []]);
});

test('a perceptron learns that a branch follows one 20 back, but not the XOR of two', () => {
  const coins = mixedRun(3000).filter(([pc]) => pc === 0x2024);
  const missesOf = (rule: (back: (n: number) => boolean) => boolean) => {
    const predictor = create('perceptron');
    const wrong = coins.map((coin, i) => {
      predictions(predictor, [coin]);
      return misses(predictor, [[0x4000, rule((n) => coins[i - n]?.[1] ?? false)]]);
    });
    return wrong.slice(-1000).reduce((a, b) => a + b);
  };
  expect(missesOf((back) => back(10))).toBe(0);
  expect(missesOf((back) => back(0) !== back(1))).toBeGreaterThan(400);
});

test('a perceptron trained late uses the inputs that it held', () => {
  const predictor = create('perceptron(entries=1,history=2)');
  // The first branch reads N N and the second T N, the newest first. Both are taken, and train after both.
  for (const slot of [0, 1]) {
    predictor.lookup(slot, 0, 0);
    predictor.shift(0, true, 0);
  }
  const rows = [0, 1].map((slot) => {
    predictor.train(slot, true);
    return table(predictor, 'weights').row(0);
  });
  expect(rows).toEqual([
    ['1', '-1 -1'],
    ['2', '0 -2'],
  ]);
});

test("a perceptron's two-bit weight runs from -2 to 1", () => {
  const predictor = create('perceptron(entries=1,history=0,bits=2)');
  const biases = steps('NNNTTTT').map((step) => {
    predictions(predictor, [step]);
    return table(predictor, 'weights').value(0);
  });
  expect(biases).toEqual([-1, -2, -2, -1, 0, 1, 1]);
});
