import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Query } from '../../../server/src/analysis/views/query';
import type { Report } from '../../../server/src/analysis/report/report';
import { reportOf } from '../../../server/src/analysis/report/reporting';
import { ROOT } from '../../../scripts/root';
import { analyzeSource } from '../../support/run';
import { alternating, inspect, loop } from './support';

test('the overview gives the totals at the end, or at an earlier moment', () => {
  const { ask } = inspect(loop(5));
  expect(ask({ kind: 'overview' })).toMatchObject({
    position: 13,
    present: 13,
    next: null,
    totals: { mispredicts: 3, lostCycles: 6, cycles: 13 + 4 + 6 },
  });
  expect(ask({ kind: 'overview', at: 4 })).toMatchObject({
    ...{ position: 4, present: 13, next: { line: 3 } },
    totals: { mispredicts: 1 },
  });
});

test('the marks of a short run are exact, and lead from one mispredict to the next', () => {
  const { ask } = inspect(loop(5));
  expect(ask({ kind: 'marks' })).toEqual({
    progress: 1,
    width: 1,
    mispredicts: [0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0],
  });
  const nearest = (direction: 'next' | 'previous') => (at: number) =>
    ask({ kind: 'mispredict', at, direction }).position;
  expect([0, 2, 4, 10].map(nearest('next'))).toEqual([2, 4, 10, null]);
  expect([13, 10, 4, 2].map(nearest('previous'))).toEqual([10, 4, 2, null]);
});

test('the marks of a long run come in slices', () => {
  const { ask, askUntilDone } = inspect(loop(0x50000));
  const answers = askUntilDone({ kind: 'marks' });
  const { mispredicts, width } = answers.at(-1);
  expect(answers.length).toBeGreaterThan(2);
  expect(width).toBe(2048);
  expect(Object.entries(mispredicts).filter(([, count]) => count > 0)).toEqual([
    ['0', 2],
    ['320', 1],
  ]);
  expect(ask({ kind: 'mispredict', at: 4, direction: 'next' }).position).toBe(2 * 0x50000);
});

test('the marks grow with a debugged run, and start again after an edit', () => {
  const { ask, timeline } = inspect(loop(5), {}, 3);
  expect(ask({ kind: 'marks' }).mispredicts).toEqual([0, 0, 1]);
  timeline.advance(3);
  expect(ask({ kind: 'marks' }).mispredicts).toEqual([0, 0, 1, 0, 1, 0]);
  timeline.seek(3);
  timeline.edit(() => timeline.simulation.probe.pipeline.tables[0].write(2, 3));
  timeline.advance(3);
  expect(ask({ kind: 'marks' }).mispredicts).toEqual([0, 0, 1, 0, 0, 0]);
});

test('branches sort either way, and the breakdown sums to the cycles', () => {
  const { ask } = inspect(alternating(50));
  const answer = ask({ kind: 'branches', order: 'lostCycles', descending: true });
  expect(answer.page.rows.map(({ line, lostCycles }) => [line, lostCycles])).toEqual([
    [2, 50],
    [6, 6],
  ]);
  expect(answer.breakdown.map(({ key, cycles }) => [key, cycles])).toEqual([
    ['useful', 228],
    ['fill', 4],
    ['mispredicts', 56],
  ]);
  expect(answer.cycles).toBe(288);
  expect(ask({ kind: 'branches', order: 'taken', descending: true }).page.rows[0].line).toBe(6);
  expect(ask({ kind: 'branches', order: 'line', descending: false }).page.rows[0].line).toBe(2);
});

test('the controls offer only valid SPECs, each keeping the other options', () => {
  const { controls } = inspect(loop(5), { predictor: 'bimodal(entries=8,init=2)' }).ask({ kind: 'controls' });
  const { choices, parameters } = controls.find(({ key }) => key === 'predictor');
  const specsOf = (name: string) =>
    parameters.find(({ label }) => label === name).choices.map(({ spec }) => spec);
  expect(choices.map(({ label }) => label)).toContain('gshare');
  expect(choices.map(({ label }) => label)).not.toContain('custom');
  expect(specsOf('init')).toEqual([
    'bimodal(entries=8)',
    ...[1, 2, 3].map((init) => `bimodal(entries=8,init=${init})`),
  ]);
  // One bit cannot start at 2.
  expect(specsOf('bits')[0]).toBe('bimodal(entries=8,init=2)');
});

test.each([{}, { preset: 'cva6' }, { preset: 'alpha21264' }])('no query disturbs a run under %o', (setup) => {
  const source = alternating(12);
  const straight = analyzeSource(source, { textBase: 0x10000, ...setup });
  const at = fc.option(fc.nat(70), { nil: undefined });
  const query = fc.oneof(
    fc.record({ kind: fc.constantFrom('overview', 'tables', 'pipeline', 'marks'), at }),
    fc.record({ kind: fc.constant('branches'), at, order: fc.constant('line') }),
    fc.record({ kind: fc.constant('mispredict'), at, direction: fc.constantFrom('next', 'previous') }),
    fc.record({ kind: fc.constant('compare'), at, predictors: fc.constant(['btfn']) }),
  );
  const property = fc.property(fc.nat(60), fc.array(query, { maxLength: 6 }), (length, queries) => {
    const { ask, timeline } = inspect(source, setup, length);
    const { position } = timeline;
    for (const query of queries) ask(query as Query);
    expect(timeline.position).toBe(position);
    timeline.advance(100);
    timeline.simulation.finish();
    const { cycles, branches } = reportOf(timeline.simulation);
    expect(cycles).toBe(straight.cycles);
    expect(branches).toEqual(straight.branches.map(({ fix, ...branch }) => branch));
  });
  fc.assert(property, { seed: 7, numRuns: 12 });
});

const EXAMPLES = join(ROOT, 'examples');

test.each(readdirSync(EXAMPLES).filter((name) => name.endsWith('.s')))(
  'every tab gives the figures of hunch analyze on %s',
  (name) => {
    const source = readFileSync(join(EXAMPLES, name), 'utf8');
    const report: Report = JSON.parse(JSON.stringify(analyzeSource(source, { textBase: 0x10000 })));
    const { ask, askUntilDone } = inspect(source);
    expect(report).toMatchObject(ask({ kind: 'overview' }).totals);
    const { page, breakdown } = ask({ kind: 'branches', order: 'line', descending: false });
    expect(page.rows).toMatchObject(report.branches.map(({ fix, instruction, ...branch }) => branch));
    expect(breakdown.reduce((sum, { cycles }) => sum + cycles, 0)).toBe(report.cycles);
    const marks = askUntilDone({ kind: 'marks' }).at(-1).mispredicts;
    expect(marks.reduce((sum, count) => sum + count, 0)).toBe(report.mispredicts);
    const [, rival] = askUntilDone({ kind: 'compare', predictors: ['btfn'] }).at(-1).predictors;
    const { cycles, mispredicts } = analyzeSource(source, { textBase: 0x10000, predictor: 'btfn' });
    expect(rival.totals).toMatchObject({ cycles, mispredicts });
  },
);

test('a malformed query gets a reason', () => {
  const { inspector } = inspect(loop(5));
  for (const query of [{ kind: 'nothing' }, { kind: 'overview', at: -1 }, { kind: 'tables', at: 'x' }]) {
    expect(inspector.answer(query as Query)).toHaveProperty('error');
  }
});
