import { expect, test } from 'vitest';
import type { TablesAnswer } from '../../../server/src/analysis/views/answers';
import { alternating, inspect, loop } from './support';

const table = ({ tables }: TablesAnswer, name: string) => tables.find((table) => table.name === name);

test('the end of a loop leaves one counter weakly taken and one target', () => {
  const answer = inspect(loop(5)).ask({ kind: 'tables', costliest: true });
  expect(answer.tables.map(({ name }) => name)).toEqual(['PHT', 'BTB', 'RAS']);
  expect(table(answer, 'PHT')).toMatchObject({ size: 1024, used: 1, shared: 0, read: [2] });
  expect(table(answer, 'PHT').heat).toBe('..5'.padEnd(1024, '.'));
  expect(table(answer, 'PHT').page.rows).toMatchObject([
    { index: 2, cells: ['10', 'weakly taken'], users: [{ line: 3, instruction: 'bnez t0, loop' }] },
  ]);
  expect(table(answer, 'BTB').page.rows[0].cells).toContain('0x10004');
  expect(answer.spotlight).toMatchObject({ role: 'costliest', line: 3, detail: { mispredicts: 3 } });
});

test('before a branch its entry is read, and after it the entry shows what it was', () => {
  const { ask } = inspect(loop(5));
  const before = ask({ kind: 'tables', at: 2 });
  expect(before.spotlight).toMatchObject({ role: 'next', outcome: { taken: true, verdict: 'mispredict' } });
  expect(table(before, 'PHT')).toMatchObject({ used: 0, read: [2], written: [] });
  expect(table(before, 'PHT').page.rows).toMatchObject([{ cells: ['00', 'strongly not taken'] }]);

  const after = ask({ kind: 'tables', at: 5 });
  expect(after.spotlight).toMatchObject({ role: 'latest', detail: { direction: { taken: false } } });
  expect(table(after, 'PHT').written).toEqual([2]);
  expect(table(after, 'PHT').page.rows).toMatchObject([
    { cells: ['10', 'weakly taken'], was: ['01', 'weakly not taken'] },
  ]);
});

test('the latest branch keeps the entry that it read, although the history has moved on', () => {
  const answer = inspect(loop(5), { predictor: 'gshare(history=2)' }).ask({ kind: 'tables', at: 5 });
  // The second trip saw history 01, and 2 XOR 1 is 3.
  expect(table(answer, 'PHT')).toMatchObject({ read: [3], written: [3] });
  expect(table(answer, 'GHR').page.rows).toMatchObject([{ cells: ['11'], was: ['01'] }]);
});

test("bi-mode's unchosen PHT is neither read nor written", () => {
  const answer = inspect(loop(5), { predictor: 'bi-mode(entries=8,history=2)' }).ask({
    kind: 'tables',
    at: 3,
  });
  expect(answer.tables.slice(0, 3)).toMatchObject([
    { name: 'takenPHT', used: 1, read: [2], written: [2] },
    { name: 'notTakenPHT', used: 0, read: [], written: [] },
    { name: 'choice', used: 1, read: [2], written: [2] },
  ]);
});

test("a table declares its role and its columns' formats, in a tournament too", () => {
  const answer = inspect(loop(5), { predictor: 'tournament(second=perceptron)' }).ask({ kind: 'tables' });
  expect(answer.tables.map(({ name, role, formats }) => [name, role?.fullName, formats])).toEqual([
    ['PHT_local', 'pattern history table', { counter: 'code' }],
    ['BHT_local', 'branch history table', { history: 'code' }],
    ['weights_perceptron', undefined, { weights: 'weights' }],
    ['chooser', undefined, { counter: 'code' }],
    ['GHR', 'global history register', { history: 'code' }],
    ['RetiredGHR', 'the same, as of commit', { history: 'code' }],
    ['BTB', 'branch target buffer', { tag: 'code', target: 'code' }],
    ['RAS', 'return address stack', { address: 'code' }],
  ]);
});

test('two branches four instructions apart share an entry of four', () => {
  const answer = inspect(alternating(4), { predictor: 'bimodal(entries=4)' }).ask({ kind: 'tables' });
  expect(table(answer, 'PHT')).toMatchObject({ used: 1, shared: 1 });
  expect(table(answer, 'PHT').page.rows[0].users.map(({ where }) => where)).toEqual(['line 6', 'line 2']);
});

test('a selected line takes the spotlight only if it holds a branch', () => {
  const { ask } = inspect(alternating(50));
  const on = (line: number) => ask({ kind: 'tables', costliest: true, selected: { file: 'main.s', line } });
  expect(on(6).spotlight).toMatchObject({ role: 'selected', line: 6 });
  expect(table(on(6), 'PHT').read).toEqual([5]);
  expect(on(4).spotlight).toMatchObject({ role: 'costliest', line: 2 });
});

test('the RAS lists the calls under way, the newest first', () => {
  const source = '_start: jal f\n li a7, 93\n ecall\nf: jal t0, g\n ret\ng: jr t0';
  const { rows } = table(inspect(source).ask({ kind: 'tables', at: 2 }), 'RAS').page;
  expect(rows.map(({ cells, users }) => [cells[0], users[0].line])).toEqual([
    ['0x10010', 4],
    ['0x10004', 1],
  ]);
});

test('a push on a full RAS writes only its top', () => {
  const source = '_start: jal f\nf: jal g\ng: jal h\nh: li a7, 93\n ecall';
  const { written, page } = table(
    inspect(source, { ras: 'ras(depth=2)' }).ask({ kind: 'tables', at: 3 }),
    'RAS',
  );
  expect(written).toEqual([1]);
  expect(page.rows.map(({ cells, was }) => [cells[0], was?.[0]])).toEqual([
    ['0x1000c', '0x10008'],
    ['0x10008', undefined],
  ]);
});

test('the lens holds the 16 counters around the one picked out, or pointed at', () => {
  const { ask } = inspect(loop(5), { textBase: 0x10080 });
  const { lens } = table(ask({ kind: 'tables', costliest: true }), 'PHT');
  expect(lens.map(({ index }) => index)).toEqual(Array.from({ length: 16 }, (_, i) => 32 + i));
  expect(lens.filter(({ heat }) => heat !== null)).toMatchObject([
    { index: 34, cells: ['10', 'weakly taken'] },
  ]);
  expect(ask({ kind: 'entry', table: 'PHT', index: 1023 }).lens[0].index).toBe(1008);
});

test('rows come in pages, and the first shown holds the entry that was read', () => {
  const { ask } = inspect(`_start:\n${'bnez zero, _start\n'.repeat(20)} li a7, 93\n ecall`);
  const indices = (pages?: Record<string, number>) =>
    table(ask({ kind: 'tables', at: 18, pages }), 'PHT').page.rows.map(({ index }) => index);
  expect(indices()).toEqual([11, 12, 13, 14, 15, 16, 17, 18]);
  expect(indices({ PHT: 8 })).toEqual([8, 9, 10, 11, 12, 13, 14, 15]);
  expect(indices({ PHT: 999 })).toEqual([11, 12, 13, 14, 15, 16, 17, 18]);
});

test('a table beyond 65,536 entries is folded into that many cells', () => {
  const answer = inspect(loop(5), { predictor: 'bimodal(entries=262144)' }).ask({ kind: 'tables' });
  const { heat, entriesPerCell } = table(answer, 'PHT');
  expect([heat.length, entriesPerCell, heat.indexOf('5')]).toEqual([65_536, 4, 0x4002 >> 2]);
});

test('one entry can be asked for, and one that is not there is refused', () => {
  const { ask, inspector } = inspect(loop(5));
  expect(ask({ kind: 'entry', table: 'PHT', index: 2, at: 7 }).cells).toEqual(['11', 'strongly taken']);
  expect(inspector.answer({ kind: 'entry', table: 'PHT', index: 1024 })).toEqual({
    error: 'there is no entry PHT[1024]',
  });
});

test('only the stall predictor is said to guess nothing', () => {
  const stalls = (predictor: string) => inspect(loop(2), { predictor }).ask({ kind: 'tables' }).stalls;
  expect(['stall', 'never', 'bimodal'].map(stalls)).toEqual([true, false, false]);
});
