import { expect, test } from 'vitest';
import { Journal } from '../../server/src/environments/system/journal';
import { analyzeSource, branchOn, type Setup } from '../support/run';
import * as programs from './causes/programs';

const { coin, follower, innerLoop, markedLine, opposites, periodic, recursion, repeat, twoJumps } = programs;

function marked(source: string, setup: Setup = {}) {
  const report = analyzeSource(source, setup);
  const branch = branchOn(report, markedLine(source, '<'));
  return { fix: branch.fix, misses: branch.mispredicts + branch.redirects, cycles: report.cycles! };
}

test.each<[string, string, string, Setup]>([
  ['predictor', 'local(history=2)', repeat(300, periodic(3)), {}],
  ['predictor', 'local(history=5)', repeat(100, innerLoop(6)), {}],
  ['predictor', 'tage', repeat(100, innerLoop(40)), {}],
  ['predictor', 'gshare(history=1)', repeat(300, follower('')), {}],
  ['predictor', 'bimodal(entries=8)', repeat(100, opposites), { predictor: 'bimodal(entries=4)' }],
  ['predictor', 'btfn', repeat(20, innerLoop(30)), { predictor: 'never' }],
  ['btb', 'btb(entries=4,ways=2)', repeat(100, twoJumps), { btb: 'btb(entries=4,ways=1)' }],
  // Tags take fewer bits than twice the entries.
  ['btb', 'btb(entries=4)', repeat(100, twoJumps), { btb: 'btb(entries=4,tag=0)' }],
  ['predictor', 'perceptron', repeat(500, follower(programs.NOISE.repeat(8))), {}],
  [
    'history',
    'speculative',
    repeat(300, follower('')),
    { predictor: 'gselect(history=1)', history: 'retired' },
  ],
  ['ras', 'ras(counters=true)', programs.selfCalls(20), {}],
  ['ras', 'ras(depth=12)', recursion(12), {}],
  ['ras', 'ras', recursion(6), { ras: 'none' }],
])('%s=%s is offered, with the gain that a run with it shows', (key, value, source, setup) => {
  const [before, after] = [marked(source, setup), marked(source, { ...setup, [key]: value })];
  expect(before.fix).toMatchObject({
    key,
    value,
    missesBefore: before.misses,
    missesAfter: after.misses,
    cyclesSaved: before.cycles - after.cycles,
    measuredOver: undefined,
  });
});

test('nothing is offered for a coin toss, or for warm-up alone', () => {
  expect(marked(repeat(500, coin)).fix).toBeUndefined();
  expect(marked(repeat(1, innerLoop(500))).fix).toBeUndefined();
});

test('a long run is measured on its first stretch, and says so', () => {
  const { fix } = marked(repeat(1e6, periodic(3)));
  // A round is 5 instructions, or 6 for the one in three that misses.
  expect(fix?.missesBefore).toBeCloseTo(fix!.measuredOver! / 16, -1);
});

test('a branch that comes only after the first stretch is waited for', () => {
  const source = repeat(300, periodic(3)).replace(
    'again:',
    'li s1, 3000000\n1: addi s1, s1, -1\n bnez s1, 1b\nagain:',
  );
  expect(marked(source).fix).toMatchObject({ value: 'local(history=2)', measuredOver: undefined });
});

test("the second run does not write the program's files again", () => {
  const writes: string[] = [];
  const granted = () => new Journal((call) => writes.push('file' in call ? call.file.path : call.path));
  const save = 'la a0, name\n li a1, 1\n li a7, 1024\n ecall\n li a7, 57\n ecall\n';
  const source = repeat(300, periodic(3), '.data\nname: .asciz "out.txt"').replace('again:', `${save}again:`);
  analyzeSource(source, { folder: granted(), dialect: 'rars', predictor: 'stall' });
  const once = writes.splice(0);
  expect(marked(source, { folder: granted(), dialect: 'rars' }).fix).toBeDefined();
  expect([writes, once[0]]).toEqual([once, 'out.txt']);
});
