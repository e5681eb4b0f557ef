import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../scripts/root';
import { HUNCH } from '../support/paths';
import { Workshop } from './toolchain';

/** Other people's traces, which state no licence and so are not in the repository. */
const TRACES = process.env.HUNCH_TRACES ?? join(ROOT, '..', 'shared', 'cases', 'traces');
const NCSU = ['gcc', 'jpeg', 'perl'].map((name) => `ncsu-${name}.txt.gz`);
const UCSD = ['fp_1', 'fp_2', 'int_1', 'int_2', 'mm_1', 'mm_2'].map((name) => `ucsd-${name}.txt.gz`);

interface Published {
  trace: string;
  predictor: string;
  directionMisses: number;
}

interface Result {
  conditionals: number;
  directionMisses: number;
  storageBits: number;
}

function compare(trace: string, predictors: string[]): Result[] {
  const flags = predictors.flatMap((predictor) => ['--predictor', predictor]);
  const args = [HUNCH, 'compare', join(TRACES, trace), ...flags, '--json'];
  const { status, stdout, stderr } = new Workshop().run(process.execPath, args);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout).results;
}

describe.skipIf(!existsSync(TRACES))('on real traces', () => {
  test('every published count is matched exactly', () => {
    const published: Published[] = JSON.parse(readFileSync(join(TRACES, 'expected.json'), 'utf8'));
    expect(published.length).toBeGreaterThan(0);
    for (const trace of new Set(published.map((count) => count.trace))) {
      const counts = published.filter((count) => count.trace === trace);
      const results = compare(
        trace,
        counts.map((count) => count.predictor),
      );
      expect(counts.map((count, i) => ({ ...count, directionMisses: results[i].directionMisses }))).toEqual(
        counts,
      );
    }
  });

  test.each([
    { budget: '8kb', bits: 67_584, winner: 567_569 },
    { budget: '64kb', bits: 526_336, winner: 447_698 },
  ])('tage-sc-l(budget=$budget) misses less often than the CBP-2016 winner', ({ budget, bits, winner }) => {
    const results = [
      ...NCSU.flatMap((trace) => compare(trace, [`tage-sc-l(budget=${budget})`])),
      ...UCSD.flatMap((trace) => compare(trace, [`tage-sc-l(budget=${budget},shift=0)`])),
    ];
    const total = (field: keyof Result) => results.reduce((sum, result) => sum + result[field], 0);
    expect(total('conditionals')).toBe(23_074_605);
    expect(results[0].storageBits).toBeLessThanOrEqual(bits);
    expect(total('directionMisses')).toBeLessThan(winner);
  });
});
