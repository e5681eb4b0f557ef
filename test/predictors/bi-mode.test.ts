import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SLOTS } from '../../server/src/predictors/predictor';
import { markedLine, repeat } from '../analysis/causes/programs';
import { analyzeSource, branchOn } from '../support/run';
import { create, predictions, type Step, steps, table } from './support';

test('two opposite branches end up in different PHTs, as worked out in docs/adding-a-predictor.md', () => {
  const predictor = create('bi-mode(entries=1,history=0,choices=2)');
  const run = [0, 1, 2].flatMap((): Step[] => [
    [0, true],
    [4, false],
  ]);
  expect(predictions(predictor, run)).toBe('TTTNTN');
  const values = (name: string, size: number) =>
    Array.from({ length: size }, (_, index) => table(predictor, name).value(index));
  expect([values('choice', 2), values('takenPHT', 1), values('notTakenPHT', 1)]).toEqual([[3, 0], [3], [0]]);
});

test('a choice that goes against the outcome falls only while its PHT is wrong', () => {
  const predictor = create('bi-mode(entries=2,history=1,choices=1,init=3)');
  const choices = steps('TNTNTN', 0).map((step) => {
    predictions(predictor, [step]);
    return table(predictor, 'choice').value(0);
  });
  expect(choices).toEqual([3, 2, 3, 3, 3, 3]);
});

test('it stores two PHTs, the choices and one history', () => {
  expect(create('bi-mode(entries=256,history=8,choices=64)').storageBits).toBe(2 * 512 + 128 + 8);
});

/** The paper's rules on plain arrays. Each branch trains after `delay` more have been predicted. */
function onPaper(shape: Record<string, number>, run: readonly Step[], delay: number): boolean[] {
  const { entries, history, choices, init } = shape;
  const choice = new Array<number>(choices).fill(init);
  const banks = [1, 2].map((start) => new Array<number>(entries).fill(start));
  const move = (counters: number[], at: number, up: boolean) =>
    (counters[at] = up ? Math.min(3, counters[at] + 1) : Math.max(0, counters[at] - 1));
  const waiting: (() => void)[] = [];
  let ghr = 0;
  return run.map(([pc, taken]) => {
    const [row, entry] = [(pc / 4) % choices, ((pc / 4) ^ ghr) % entries];
    const bias = choice[row] >= 2;
    const bank = banks[Number(bias)];
    const guess = bank[entry] >= 2;
    ghr = (2 * ghr + Number(taken)) % 2 ** history;
    waiting.push(() => {
      move(bank, entry, taken);
      if (!(bias !== taken && guess === taken)) move(choice, row, taken);
    });
    if (waiting.length > delay) waiting.shift()!();
    return guess;
  });
}

test('it predicts as a separate model does, however late it trains', () => {
  const size = fc.constantFrom(1, 4, 32);
  const shapes = fc.record({ entries: size, history: fc.nat(6), choices: size, init: fc.nat(3) });
  const address = fc.nat(11).map((n) => 4 * n);
  const runs = fc.array(fc.tuple(address, fc.boolean()), { minLength: 100, maxLength: 200 });
  const agrees = fc.property(shapes, runs, fc.nat(5), (shape, run, delay) => {
    const options = Object.entries(shape).map(([key, value]) => `${key}=${value}`);
    const predictor = create(`bi-mode(${options})`);
    const guesses = run.map(([pc, taken], i) => {
      const guess = predictor.lookup(i % SLOTS, pc, NaN);
      predictor.shift(pc, taken, NaN);
      if (i >= delay) predictor.train((i - delay) % SLOTS, run[i - delay][1]);
      return guess;
    });
    expect(guesses).toEqual(onPaper(shape, run, delay));
  });
  fc.assert(agrees, { seed: 1, numRuns: 60 });
});

describe('its causes', () => {
  const TAKEN = 'beqz zero, 1f\n nop\n1:';
  const NOT_TAKEN = 'bnez zero, 1f  # <\n nop\n1:';
  const marked = (source: string, predictor: string) =>
    branchOn(analyzeSource(source, { predictor, btb: 'perfect' }), markedLine(source, '<'));

  test('a branch that is never taken is cold once, in the taken PHT', () => {
    expect(marked(repeat(50, NOT_TAKEN), 'bi-mode(history=0)').causes).toEqual({ cold: 1 });
  });

  test('opposite branches that share a choice and a counter alias, and a choice each is the cure', () => {
    const source = repeat(50, `${TAKEN}\n${NOT_TAKEN}`);
    // Only the first miss would happen with private entries too.
    const shared = marked(source, 'bi-mode(entries=1,history=0,choices=1)');
    expect(shared.causes).toEqual({ aliasing: 49, cold: 1 });
    expect(shared.explanations[0].sentence).toMatch(/^shares choice entry 0 with .* goes the other way$/);
    expect(shared.fix).toMatchObject({ missesAfter: 1, value: expect.stringMatching(/^bi-mode.*choices=/) });
    expect(marked(source, 'bi-mode(entries=1,history=0)').causes).toEqual({ cold: 1 });
  });

  test('a shared PHT entry is named where the choices are apart', () => {
    // The other three start in the taken PHT, and drag its one counter from 11 to 00.
    const others = NOT_TAKEN.replace('# <', '').concat('\n').repeat(3);
    const source = repeat(2, `${TAKEN.replace('1f', '1f  # <')}\n${others}`);
    expect(marked(source, 'bi-mode(entries=1,history=0)').explanations).toMatchObject([
      { cause: 'aliasing', count: 1, sentence: expect.stringMatching(/^shares takenPHT entry 0 /) },
    ]);
  });
});

test('docs/adding-a-predictor.md quotes the source as it is', () => {
  const source = readFileSync('server/src/predictors/direction/bi-mode.ts', 'utf8');
  const quotes = [...readFileSync('docs/adding-a-predictor.md', 'utf8').matchAll(/```ts\n([^]*?)```/g)];
  expect(quotes).toHaveLength(3);
  for (const [, quote] of quotes) expect(source).toContain(quote);
});
