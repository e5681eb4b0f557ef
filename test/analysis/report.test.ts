import { describe, expect, test } from 'vitest';
import { ALTERNATING, countedLoop, EXIT, PRINTS_FOR_EVER, READS_A_COUNT } from '../support/programs';
import { analyzeSource, branchOn } from '../support/run';

test('a 37-trip loop has 3 mispredicts and takes N + 4 + 6 cycles', () => {
  expect(analyzeSource(countedLoop(37))).toMatchObject({
    version: 1,
    stop: { reason: 'exit', exitCode: 7 },
    instructions: 78,
    cycles: 88,
    mpki: 3000 / 78,
    storageBits: 2048,
    directionMisses: 3,
    mispredicts: 3,
    redirects: 0,
    breakdown: { useful: 78, fill: 4, mispredicts: 6 },
    branches: [{ file: 'main.s', line: 3, kind: 'conditional', executed: 37, taken: 36, lostCycles: 6 }],
    diagnostics: [],
  });
});

test.each([
  [2, 25],
  [1, 50],
])('with %i-bit counters an alternating branch misses %i times of 50', (bits, mispredicts) => {
  const report = analyzeSource(ALTERNATING, { predictor: `bimodal(bits=${bits})` });
  expect(branchOn(report, 2)).toMatchObject({
    executed: 50,
    taken: 25,
    mispredicts,
    lostCycles: 2 * mispredicts,
  });
});

test("the lines' cycles sum to the total", () => {
  const { lines, cycles } = analyzeSource(countedLoop(37));
  expect(lines.reduce((sum, line) => sum + line.cycles, 0)).toBe(cycles);
  expect(lines.find(({ line }) => line === 3)).toMatchObject({ instructions: 37, cycles: 43 });
});

describe('a run that does not reach its exit', () => {
  test('an endless loop ends at the budget with a partial report', () => {
    const report = analyzeSource('nop\nspin: j spin', { maxInstructions: 10_001 });
    expect(report).toMatchObject({ stop: { reason: 'limit' }, instructions: 10_001 });
    expect(branchOn(report, 2).executed).toBe(10_000);
    expect(report.diagnostics).toMatchObject([{ severity: 'warning', line: 2 }]);
  });

  test('a budget that just suffices is no limit', () => {
    expect(analyzeSource(countedLoop(37), { maxInstructions: 78 }).stop.reason).toBe('exit');
    expect(analyzeSource(countedLoop(37), { maxInstructions: 77 }).stop.reason).toBe('limit');
  });

  test('a fault names its line', () => {
    const report = analyzeSource(`_start: nop\nlw a0, 0(zero)\n${EXIT}`);
    expect(report).toMatchObject({
      stop: { reason: 'fault' },
      diagnostics: [{ severity: 'error', line: 2 }],
    });
  });

  test('a fault in a supplied function names the line of its call', () => {
    const report = analyzeSource('.globl main\nmain: li a0, 0\ncall strlen\nret', { dialect: 'gnu' });
    expect(report.diagnostics[0]).toMatchObject({ severity: 'error', line: 3 });
  });

  test('missing input says how to supply it', () => {
    const { stop, diagnostics } = analyzeSource(READS_A_COUNT);
    expect(stop.reason).toBe('input');
    expect(diagnostics).toMatchObject([{ line: 2, message: expect.stringMatching(/--stdin.*main\.in/) }]);
  });

  test('an endless loop of big copies ends like any other', () => {
    const source = '.comm big, 1 << 24\nmain: la a0, big\nli a2, 1 << 24\ncall memset\nj main';
    expect(analyzeSource(source)).toMatchObject({
      stop: { reason: 'limit' },
      diagnostics: [{ line: 4 }, {}],
    });
  });

  test('endless output ends at a limit that can be moved', () => {
    const { stop, stdout } = analyzeSource(PRINTS_FOR_EVER, { maxOutput: 1 });
    expect(stop).toMatchObject({ reason: 'limit', message: expect.stringContaining('max-output') });
    expect(stdout).toHaveLength(1 << 20);
  });

  test('endless output of single characters ends after a number of writes', () => {
    const { stop, stdout } = analyzeSource('li a0, 65\nli a7, 11\nagain: ecall\nj again', { maxOutput: 1 });
    expect(stop).toMatchObject({ reason: 'limit', message: expect.stringContaining('65,536 writes') });
    expect(stdout).toHaveLength(65_536);
  });
});

describe('a region', () => {
  const source = `li t0, 5\nwarm: addi t0, t0, -1\nbnez t0, warm
begin: li t0, 10\nloop: addi t0, t0, -1\nbnez t0, loop\nend: ${EXIT}unused: nop`;

  test('counts from one retirement up to the other', () => {
    const report = analyzeSource(source, { from: 'begin', to: 'end' });
    expect(report).toMatchObject({
      instructions: 21,
      cycles: 21 + 6,
      mispredicts: 3,
      branches: [{ line: 6 }],
    });
  });

  test('whose end comes only before its start says so', () => {
    const { diagnostics } = analyzeSource(source, { from: 'begin', to: 'warm' });
    expect(diagnostics[0].message).toMatch(/never reached 'warm' after 'begin'/);
  });

  test('that is never reached is warned of', () => {
    const report = analyzeSource(source, { from: 'unused' });
    expect(report).toMatchObject({ instructions: 0, cycles: 0, branches: [] });
    expect(report.diagnostics[0].message).toMatch(/never reached 'unused'/);
  });

  test('with a misspelt label is an error', () => {
    expect(analyzeSource(source, { from: 'begn' }).diagnostics[0].message).toMatch(/did you mean 'begin'/);
  });
});
