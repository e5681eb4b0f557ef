import { describe, expect, test } from 'vitest';
import { create, misses, mixedRun, predictions, steps } from './support';

const loop = (trips: number) => `${'T'.repeat(trips - 1)}N`;

describe('TAGE', () => {
  test('learns a loop longer than any history of gshare', () => {
    const predictor = create('tage');
    misses(predictor, steps(loop(60).repeat(40)));
    expect(misses(predictor, steps(loop(60).repeat(10)))).toBe(0);
    predictions(predictor, steps('T'.repeat(59)));
    expect(predictor.explain(0x1000, 0)).toMatchObject({ taken: false, reason: /bits of history/ });
  });

  test('with a loop predictor learns a trip count that noise hides from any history', () => {
    const noise = mixedRun(20_000).filter(([pc]) => pc === 0x2024);
    const lateExitMisses = (spec: string) => {
      const predictor = create(spec);
      return noise.reduce((sum, step, i) => {
        predictions(predictor, [step]);
        return sum + misses(predictor, [[0x4000, i % 100 !== 99]]) * Number(i >= 10_000);
      }, 0);
    };
    expect(lateExitMisses('tage')).toBeGreaterThanOrEqual(100);
    expect(lateExitMisses('tage-sc-l(budget=64kb)')).toBe(0);
  });

  test.each([
    ['8kb', 8 * 8192 + 2048],
    ['64kb', 64 * 8192 + 2048],
  ])('at %s stays within the championship budget of %i bits', (budget, bits) => {
    expect(create(`tage-sc-l(budget=${budget})`).storageBits).toBeLessThanOrEqual(bits);
  });
});
