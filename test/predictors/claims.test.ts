import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { innerLoop, markedLine, periodic, recursion, repeat, selfCalls } from '../analysis/causes/programs';
import { analyzeSource, branchOn, type Setup } from '../support/run';

function marked(source: string, setup: Setup) {
  return branchOn(analyzeSource(source, setup), markedLine(source, '<'));
}

/** The marked branch's accuracy over the second half of 200 rounds, when all is warm. */
function warmAccuracy(body: string, predictor: string): number {
  const [half, whole] = [100, 200].map((rounds) => marked(repeat(rounds, body), { predictor }));
  const executed = whole.executed - half.executed;
  return (executed - (whole.directionMisses - half.directionMisses)) / executed;
}

describe.each([4, 10, 50])('on a loop of m = %i trips', (m) => {
  test('one bit is right (m - 2) / m of the time', () => {
    expect(warmAccuracy(innerLoop(m), 'bimodal(bits=1)')).toBe((m - 2) / m);
  });

  test('two bits are right (m - 1) / m of the time', () => {
    expect(warmAccuracy(innerLoop(m), 'bimodal')).toBe((m - 1) / m);
  });
});

test.each([
  ['bimodal(bits=1)', 0],
  ['bimodal', 0.5],
  ['local(history=2)', 1],
])('on an alternating branch, %s has an accuracy of %d', (predictor, accuracy) => {
  expect(warmAccuracy(periodic(2), predictor)).toBe(accuracy);
});

describe('in each of ten descents, 12 calls deep, a RAS of 8', () => {
  const lost = (source: string, ras: string) => marked(source, { ras, btb: 'none' }).mispredicts / 10;
  /** Twelve functions that call one another, so that no two return addresses are alike. */
  const chain = (ras: string) => {
    const call = (n: number) => `f${n}: mv s${n}, ra\n jal f${n + 1}\n mv ra, s${n}\n ret\n`;
    const functions = `${Array.from({ length: 11 }, (_, i) => call(i + 1)).join('')}f12: ret`;
    const { branches } = analyzeSource(repeat(10, 'jal f1', functions), { ras, btb: 'none' });
    return branches.filter(({ kind }) => kind === 'return').map(({ mispredicts }) => mispredicts / 10);
  };

  test('that wraps loses the four outermost returns', () => {
    expect(chain('ras(overflow=wrap)')).toEqual([1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0]);
  });

  test('that drops pushes is out of step for all twelve', () => {
    expect(chain('ras(overflow=drop)')).toEqual(new Array(12).fill(1));
  });

  test('with counters loses none of a recursion through one call, but gains nothing on two', () => {
    expect(['ras', 'ras(counters=true)'].map((ras) => lost(selfCalls(12), ras))).toEqual([4, 0]);
    expect(lost(recursion(12), 'ras(counters=true)')).toBe(4);
  });
});

test('the table in docs/predictors.md holds what the examples give', () => {
  const lines = readFileSync('docs/predictors.md', 'utf8').split('\n');
  const from = lines.findIndex((line) => /^\| predictor +\| bits/.test(line));
  const [heads, , ...rows] = lines.slice(from, lines.indexOf('', from)).map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim().replace(/[`,]/g, '')),
  );
  expect(rows).not.toEqual([]);
  for (const [predictor, ...figures] of rows) {
    const reports = heads
      .slice(2)
      .map((name) => analyzeSource(readFileSync(`examples/${name}`), { predictor }));
    const measured = [reports[0].storageBits, ...reports.map(({ directionMisses }) => directionMisses)];
    expect(measured, predictor).toEqual(figures.map(Number));
  }
});
