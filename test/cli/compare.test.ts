import { expect, test } from 'vitest';
import { project } from '../support/cli';
import { ALTERNATING, countedLoop, EXIT, READS_A_COUNT } from '../support/programs';

const LOOP = countedLoop(37);

test('gives each predictor the totals that analyze gives it', () => {
  const { hunch } = project({ 'a.s': ALTERNATING });
  const { version, results } = hunch(
    'compare a.s --predictor gshare(history=2) --predictor btfn --json',
  ).json();
  expect(version).toBe(1);
  expect(results.map((result) => result.predictor)).toEqual(['gshare(history=2)', 'btfn']);
  for (const { file, predictor, ...totals } of results) {
    expect(hunch(`analyze ${file} --predictor ${predictor} --json`).json()).toMatchObject(totals);
  }
});

test('sweeps a range, as a table and as CSV', () => {
  const { hunch } = project({ '=loop.s': LOOP });
  // An n-bit counter from 0 misses 2^(n-1) times on the way up, and once at the exit.
  const table = hunch('compare =loop.s --predictor bimodal(bits=1..3)').stdout;
  expect(table).toMatch(/bits=1\) +2 .* best\n.*bits=2\) +3 .*\n.*bits=3\) +5 /);
  const [head, first] = hunch('compare =loop.s --predictor bimodal(bits=1..3) --csv').stdout.split('\n');
  expect(head).toMatch(/^file,predictor,instructions,conditionals,directionMisses,/);
  expect(first).toMatch(/^'=loop.s,bimodal\(bits=1\),78,37,2,/);
});

test('sweeps a pipeline too', () => {
  const { results } = project({ 'a.s': LOOP })
    .hunch('compare a.s --pipeline classic5(front=0..2) --json')
    .json();
  // Each fetch stage adds a cycle to the fill and to each of the 3 misses.
  expect(results.map((result) => result.cycles)).toEqual([88, 92, 96]);
});

test('shards and threads divide the same results', () => {
  const { hunch } = project({ 'a.s': LOOP, 'b.s': ALTERNATING, 't.txt': '400 t\n400 n\n' });
  const rows = (flags: string) =>
    hunch(`compare a.s b.s t.txt --predictor gshare(history=1..4) --csv ${flags}`)
      .stdout.trim()
      .split('\n')
      .slice(1);
  const whole = rows('--jobs 1');
  expect(whole).toHaveLength(12);
  expect(rows('--jobs 4')).toEqual(whole);
  expect([1, 2, 3].flatMap((i) => rows(`--shard ${i}/3`)).sort()).toEqual(whole.toSorted());
});

test('every thread sees all of stdin', () => {
  const { hunch } = project({ 'a.s': READS_A_COUNT });
  const { results } = hunch(
    'compare a.s --predictor never --predictor always --jobs 2 --json',
    '37\n',
  ).json();
  expect(results.map((result) => result.directionMisses)).toEqual([36, 1]);
});

test("a program that reads its cycle counter takes one path, the first model's, on every thread", () => {
  const { hunch } = project({ 'a.s': LOOP.replace('li a0, 7', 'rdcycle a0') });
  const { results } = hunch('compare a.s --predictor never --predictor always --jobs 2 --json').json();
  const { stop } = hunch('analyze a.s --predictor never --json').json();
  expect(results.map((result) => result.stop)).toEqual([stop, stop]);
});

test('links files that need each other, and goes on past a broken one that stands alone', () => {
  const { hunch } = project({
    'main.s': `_start: call f\n${EXIT}`,
    'f.s': '.globl f\nf: ret',
    'a.s': LOOP,
    'bad.s': 'frob',
  });
  expect(hunch('compare main.s f.s --predictor never --json').json().results).toMatchObject([
    { instructions: 5 },
  ]);
  const { status, json } = hunch('compare bad.s a.s --predictor never --json');
  expect(status).toBe(1);
  expect(json().results).toMatchObject([{ stop: { reason: 'fault' } }, { file: 'a.s', directionMisses: 36 }]);
});
