import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatMagnitude } from '../../server/src/environments/numbers/c-format';
import { formatLikeJava } from '../../server/src/environments/numbers/java-format';
import { parseReal } from '../../server/src/environments/numbers/parse';

// As OpenJDK 17 prints them.
test.each([
  [1.5e10, 32, '1.50000005E10'],
  [0.1, 32, '0.1'],
  [0.001, 32, '0.001'],
  [9999999, 32, '9999999.0'],
  [1e7, 32, '1.0E7'],
  [2 ** -149, 32, '1.4E-45'],
  [-0, 64, '-0.0'],
  [0.00025, 64, '2.5E-4'],
  [2e23, 64, '1.9999999999999998E23'],
  [Number.MIN_VALUE, 64, '4.9E-324'],
  [-Infinity, 64, '-Infinity'],
] as const)('Java writes %d in %i bits as %s', (value, width, text) => {
  expect(formatLikeJava(width === 32 ? Math.fround(value) : value, width)).toBe(text);
});

// As glibc prints them.
test.each([
  [2.5, 'f', 0, '2'],
  [0.125, 'f', 2, '0.12'],
  [0.1, 'f', 20, '0.10000000000000000555'],
  [1e22, 'f', 1, '10000000000000000000000.0'],
  [9.9996, 'e', 3, '1.000e+01'],
  [0, 'e', undefined, '0.000000e+00'],
  [999999.5, 'g', undefined, '1e+06'],
  [0.0001, 'g', undefined, '0.0001'],
  [100, 'g', undefined, '100'],
  [1e-300, 'g', 17, '1e-300'],
  [0.75, 'a', undefined, '1.8p-1'],
])('C writes %d with %s and precision %s as %s', (value, style, precision, text) => {
  expect(formatMagnitude(value, style, precision)).toBe(text);
});

test("strtod agrees with JavaScript's own parser", () => {
  const decimal = fc.tuple(fc.bigInt({ min: 0n, max: 10n ** 25n }), fc.integer({ min: -360, max: 320 }));
  fc.assert(
    fc.property(
      decimal,
      ([digits, power]) => parseReal(`${digits}e${power}`, 64)?.value === Number(`${digits}e${power}`),
    ),
    { seed: 1, numRuns: 500 },
  );
});

test('strtof rounds once', () => {
  // Just above the midpoint of two floats, but exactly on it as a double.
  expect(parseReal('16777217.0000000001', 32)?.value).toBe(16777218);
});
