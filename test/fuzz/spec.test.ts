import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../server/src/base/problem';
import { PIPELINES } from '../../server/src/pipelines/registry';
import { BTBS } from '../../server/src/predictors/targets/btb';
import { RASES } from '../../server/src/predictors/targets/ras';
import { parsePredictor, PREDICTORS } from '../../server/src/predictors/registry';
import { type Family, parseSpec } from '../../server/src/spec/spec';
import { resolveSpecPaths } from '../../server/src/spec/paths';
import { expandSweeps } from '../../server/src/spec/sweeps';
import { mixedRun, predictions } from '../predictors/support';
import { fuzz } from '../support/fuzz';

const NUMBERS = ['0', '1', '2', '3', '8', '32', '128'];
const ODD = [
  '',
  '-1',
  '1.5',
  '1e9',
  '0x10',
  '4k',
  '9'.repeat(400),
  '1..4',
  '4..1',
  '__proto__',
  '"a,b"',
  "'",
  'é',
];

/** SPECs of the family's own names and keys, with values from `words` or the key's choices. */
function specs(family: Family, words: string[], depth = 0): fc.Arbitrary<string> {
  return fc.constantFrom(...family.definitions).chain(({ name, options }) => {
    const pairs = Object.entries(options).map(([key, option]) => {
      const value =
        option.family && depth < 2
          ? specs(option.family(), words, depth + 1)
          : fc.constantFrom(
              ...option.choices,
              ...(option.kind === 'choice' && words === NUMBERS ? [] : words),
            );
      return fc.option(
        value.map((text) => `${key}=${text}`),
        { freq: 2 },
      );
    });
    return fc.tuple(...pairs).map((args) => `${name}(${args.filter(Boolean).join()})`);
  });
}

function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

test('any text is a SPEC that reads back the same, or is refused with a message', async () => {
  const inputs = fc.constantFrom<Family>(PREDICTORS, BTBS, RASES, PIPELINES).chain((family) => {
    const whole = specs(family, [...NUMBERS, ...ODD]);
    const junk = fc.oneof(fc.constantFrom(...'(),="\' '), fc.string({ unit: 'binary', maxLength: 3 }));
    const damaged = fc
      .tuple(whole, fc.nat(60), fc.nat(3), junk)
      .map(([text, at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut));
    return fc.tuple(fc.constant(family), fc.oneof(whole, damaged));
  });
  await fuzz(inputs, ([family, text]) => {
    unlessRefused(() => expandSweeps(text, family));
    const spec = unlessRefused(() =>
      parseSpec(
        resolveSpecPaths(text, (path) => `/a (b)/${path}`),
        family,
      ),
    );
    if (spec) expect(parseSpec(spec.text, family).settings).toEqual(spec.settings);
  });
});

test('any predictor that is accepted runs and explains itself', async () => {
  const run = mixedRun(20);
  await fuzz(specs(PREDICTORS, NUMBERS), (text) => {
    const predictor = unlessRefused(() => parsePredictor(text).create({ shift: 2 }));
    if (!predictor) return;
    predictions(predictor, run);
    const explanation = predictor.explain(0x1000, 0xff0);
    expect(explanation.taken).toBe(predictor.predict(0x1000, 0xff0));
    expect(JSON.stringify([explanation, predictor.storageBits])).not.toMatch(/NaN|undefined|null/);
  });
});
