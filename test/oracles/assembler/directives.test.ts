import { describe, expect, test } from 'vitest';
import { describeSection, recordingPath, SAMPLE_ISAS, SAMPLES, sampleText } from '../../assembler/samples';
import { Workshop } from '../toolchain';
import { expectSameAsGnu, linkedSections, type Random, randomSource } from './compare';

/** Divisors and shift counts are kept to those that GNU as takes without a warning. */
function randomExpression(random: Random, depth: number): string {
  const number = () =>
    random.pick([`${random.between(0, 9)}`, `0x${random.between(0, 2 ** 32).toString(16)}`, 'K']);
  if (depth === 0) return number();
  const inner = () => randomExpression(random, random.between(0, depth - 1));
  return random.pick([
    () => `(${inner()})`,
    () => `${random.pick(['-', '~', '!', '+'])}${random.pick([number(), `(${inner()})`])}`,
    () => `${inner()} ${random.pick(['/', '%', '<<', '>>'])} ${random.between(1, 63)}`,
    () => `${inner()} ${random.pick(['+', '-', '*', '|', '&', '^'])} ${inner()}`,
    () =>
      `${inner()} ${random.pick(['+', '*', '==', '!=', '<>', '<', '<=', '>', '>=', '&&', '||'])} ${inner()}`,
  ])();
}

describe.each(SAMPLE_ISAS)('%s', (march) => {
  test.each(Object.keys(SAMPLES))('%s have the bytes and addresses that GNU as and ld give them', (name) => {
    expectSameAsGnu(new Workshop(), sampleText(name), march, ['-e', '0']);
  });

  // After changing a sample, record it again with vitest's --update.
  test('the bytes that the unit tests expect are those of GNU as and ld', async () => {
    const shop = new Workshop();
    const recording = Object.keys(SAMPLES).map((name) => {
      const sections = linkedSections(shop, sampleText(name), march, ['-e', '0']).flatMap(
        ({ name, address, bytes }) => (bytes?.length ? [[name, describeSection(address, bytes)]] : []),
      );
      return [name, Object.fromEntries(sections)];
    });
    await expect(`${JSON.stringify(Object.fromEntries(recording), null, 2)}\n`).toMatchFileSnapshot(
      recordingPath(march),
    );
  });

  test('random expressions have the values that GNU as gives them', () => {
    const random = randomSource(march.length);
    const lines = Array.from({ length: 3000 }, () => `.dword ${randomExpression(random, 5)}`);
    expectSameAsGnu(new Workshop(), `nop\n.data\nK = -7\n${lines.join('\n')}\n`, march, ['-e', '0']);
  });
});
