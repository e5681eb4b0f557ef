import { expect, test } from 'vitest';
import { project } from '../support/cli';
import { countedLoop, EXIT, leaking } from '../support/programs';

const LIMITED = '--predictor custom(path=p.js) --max-predictor-memory 40';
const COMPLAINT =
  /^p\.js:\d+:\d+: error: the custom predictor p\.js was stopped.*: it holds more than 40 MiB.*raise max-predictor-memory\n$/;
const LOOP = countedLoop(1_000_000);

test.each([
  ['objects', leaking('kept.push({ pc, more: [1, 2, 3, 4, 5, 6, 7, 8] })')],
  ['typed arrays', leaking('kept.push(new Uint8Array(50_000))')],
  ['copies of a table', leaking('kept.push(table.slice())', 'const table = new Int32Array(9999)')],
  [
    'buffers, catching the error',
    leaking("try { kept.push(require('buffer').Buffer.alloc(1e6)); } catch {}"),
  ],
  ['shared buffers', leaking('kept.push(new SharedArrayBuffer(1e6))')],
  ['inside one call', leaking('while (true) kept.push(Array(1e5).fill(pc))')],
  ['by index', leaking('', 'for (let i = 0; i < 1e9; i++) kept[i] = i')],
  ['while loading', leaking('', 'for (;;) kept.push(new ArrayBuffer(1e6))')],
  ['in one allocation', leaking('', 'new Uint8Array(2 ** 31).fill(1)')],
])('a predictor that leaks %s is stopped', (_, module) => {
  const { status, stderr, json } = project({ 'a.s': LOOP, 'p.js': module }).hunch(
    `analyze a.s --json ${LIMITED}`,
  );
  expect(stderr).toMatch(COMPLAINT);
  expect([status, json().stop.reason]).toEqual([1, 'fault']);
});

const LEAK = leaking('kept.push(new Uint8Array(1e6))');

test.each(['trace a.s --format commits -o out', 'analyze a.trace', 'compare a.trace'])(
  'so it is by %s',
  (command) => {
    const { hunch } = project({ 'a.s': LOOP, 'a.trace': '400 t\n'.repeat(5000), 'p.js': LEAK });
    expect(hunch(`${command} ${LIMITED}`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(COMPLAINT),
    });
  },
);

test('there is a limit by default', () => {
  const { stderr } = project({ 'a.s': LOOP, 'p.js': LEAK }).hunch(
    'analyze a.s --predictor custom(path=p.js)',
  );
  expect(stderr).toContain('more than 768 MiB');
});

test.each([1, 2])('in a comparison on %i threads, a leak fails its own row alone', (jobs) => {
  const { hunch } = project({ 'a.s': countedLoop(5000), 'p.js': LEAK, 'honest.js': leaking('') });
  const others = '--predictor custom(path=honest.js) --predictor never';
  const { stderr, json } = hunch(`compare a.s --json -j ${jobs} ${LIMITED} ${others}`);
  expect(stderr).toMatch(COMPLAINT);
  expect(json().results).toMatchObject([
    { stop: { reason: 'fault' } },
    { directionMisses: 1 },
    { directionMisses: 4999 },
  ]);
});

test('the limit can be raised', () => {
  const { hunch } = project({
    'a.s': countedLoop(9),
    'p.js': leaking('', 'kept.push(new Uint8Array(5e8))'),
    'hunch.json': '{ "maxPredictorMemory": 3000 }',
  });
  expect(hunch('analyze a.s --predictor custom(path=p.js)')).toMatchObject({ status: 0, stderr: '' });
  expect(hunch(`analyze a.s ${LIMITED}`).stderr).toMatch(COMPLAINT);
});

test('what a predictor starts with counts once, though finding causes copies it', () => {
  const { hunch } = project({
    'a.s': countedLoop(9),
    'p.js': leaking('', 'kept.push(new Uint8Array(150e6))'),
  });
  const { status, stderr } = hunch('analyze a.s --predictor custom(path=p.js) --max-predictor-memory 200');
  expect([status, stderr]).toEqual([0, '']);
});

test('metering changes neither the meaning nor the text of a module', () => {
  const sum = '(n) => () => { let s = 0; for (const x of new Int8Array(n).fill(2)) s += x; return s; }';
  const module = `const assert = require('node:assert'), sum = ${sum}
    assert.equal(String(sum), ${JSON.stringify(sum)})
    assert.equal(new Function('return ' + sum)()(3)(), 6)
    function Maker() { return function () { this.made = !!new.target } }
    assert(new
      new Maker()().made)
    outer: for (;;) inner: do break outer; while (true)
    new Array(1).fill(class { get x() { return 1 } *all() { yield new Array(2) } })
    export default { predict: () => true, update() {} }`;
  const { hunch } = project({ 'a.s': countedLoop(9), 'p.js': module });
  expect(hunch('analyze a.s --predictor custom(path=p.js)')).toMatchObject({ status: 0, stderr: '' });
});

test("garbage, the program's memory and other models' tables do not count", () => {
  // It writes to each page of 100 MiB.
  const source = `_start: la t0, big\nli t1, 25600\nli t2, 4096
    next: sw t1, 0(t0)\nadd t0, t0, t2\naddi t1, t1, -1\nbnez t1, next\n${EXIT}\n.bss\nbig: .zero 104857600`;
  const { hunch } = project({
    'a.s': source,
    'p.js': leaking('kept[0] = [new Uint8Array(9999), Array(999)]'),
  });
  const big = '--predictor gshare(entries=16777216,history=1..4)';
  expect(hunch(`compare a.s -j 1 --folder . ${LIMITED} ${big}`)).toMatchObject({ status: 0, stderr: '' });
});
