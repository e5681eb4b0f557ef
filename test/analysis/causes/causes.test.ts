import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findCauses, finderOf } from '../../../server/src/analysis/causes/finder';
import { Simulation } from '../../../server/src/analysis/run/simulation';
import { saveState } from '../../../server/src/base/state';
import { nodeModules } from '../../../server/src/host/modules';
import { PREDICTORS } from '../../../server/src/predictors/registry';
import { analyzeSource, branchOn, jobOf, memoryFiles, type Setup } from '../../support/run';
import * as programs from './programs';

const { coin, follower, innerLoop, markedLine, NOISE, opposites, periodic, recursion, repeat, twoJumps } =
  programs;

/** The marked branch's causes, and the sentence of the biggest with the other marked line as "line >". */
function study(source: string, setup: Setup = {}) {
  const { causes, explanations, directionMisses } = branchOn(
    analyzeSource(source, setup),
    markedLine(source, '<'),
  );
  const { cold: _, 'btb-cold': __, ...lasting } = causes;
  const sentence = explanations[0]?.sentence.replace(`line ${markedLine(source, '>')}`, 'line >');
  return { causes, lasting: Object.keys(lasting), sentence, directionMisses };
}

const saying = (words: RegExp): unknown => expect.stringMatching(words);

describe('direction', () => {
  test('static', () => {
    expect(study(repeat(30, periodic(3)), { predictor: 'always', btb: 'perfect' })).toMatchObject({
      causes: { static: 10 },
      sentence: "goes against the fixed rule 'always': it is taken 20 of 30 times",
    });
  });

  test.each([
    ['bimodal', 2],
    ['bimodal(init=1)', 1],
    ['bimodal(bits=4)', 8],
    ['cva6-bht', 2],
  ])('cold: %s needs %i updates to change sides', (predictor, cold) => {
    expect(study(repeat(30, opposites), { predictor }).causes).toEqual({ cold });
  });

  test('aliasing in the PHT', () => {
    const found = study(repeat(50, opposites), { predictor: 'bimodal(entries=4)' });
    expect(found.causes).toEqual({ cold: 2, aliasing: 48 });
    expect(found.sentence).toMatch(
      /^shares PHT entry \d with the branch on line >, which goes the other way$/,
    );
  });

  test.each([
    [{ predictor: 'gshare(entries=4,history=0)', update: 'commit' }],
    [{ predictor: 'tournament(first=bimodal(entries=4),second=bimodal(entries=4))' }],
    [{ predictor: 'perceptron(entries=4,history=0,threshold=0)' }],
    [{ predictor: 'cva6-bht(entries=8)', pipeline: 'cva6' }],
  ])('aliasing under %j', (setup) => {
    expect(study(repeat(50, opposites), setup)).toMatchObject({
      lasting: ['aliasing'],
      sentence: saying(/line >/),
    });
  });

  test('aliasing in the BHT', () => {
    const source = repeat(301, `${periodic(2)}\n${NOISE}`);
    const found = study(source, { predictor: 'local(histories=1,history=1,init=1)' });
    expect(found).toMatchObject({ lasting: ['aliasing'], sentence: saying(/^shares BHT entry 0 with/) });
  });

  test('aliasing in a custom predictor that declares no table', () => {
    const module = `const last = [];
      export default { predict: (pc) => last[(pc >> 2) % 4] === true, update(pc, t) { last[(pc >> 2) % 4] = t; } };`;
    const modules = nodeModules(memoryFiles({ 'p.js': module }));
    const found = study(repeat(50, opposites), { predictor: 'custom(path=p.js)', modules });
    expect(found).toMatchObject({
      lasting: ['aliasing'],
      sentence: saying(/line >, which goes the other way/),
    });
  });

  test('stale', () => {
    const setup = { predictor: 'gselect(history=1)', update: 'commit', history: 'retired' };
    const source = repeat(
      400,
      follower('')
        .replace(/nop\n1: +\n/, '1:\n')
        .replace('1f  # >', '1f  # >\nnop'),
    );
    const { causes, directionMisses, sentence } = study(source, setup);
    expect(causes.stale).toBeGreaterThan(directionMisses - 6);
    expect(sentence).toMatch(/the global history moves at commit; immediate updates would predict it/);
  });

  test('loop-exit, by the branch that closes the loop', () => {
    expect(study(repeat(20, innerLoop(37)))).toMatchObject({
      causes: { 'loop-exit': 20, cold: 2 },
      sentence: 'leaves its loop once in 37 executions, when the predictor expects another trip',
    });
  });

  test.each([
    ['jumps out', 'beqz s1, 3f  # <\n j 1b'],
    ['falls into a jump out', 'bnez s1, 2f  # <\n j 3f\n2: j 1b'],
  ])('loop-exit, by a branch that %s', (_, test) => {
    const { causes, lasting } = study(repeat(20, `li s1, 6\n1: addi s1, s1, -1\n ${test}\n3:`));
    expect([lasting, causes['loop-exit']]).toEqual([['loop-exit'], 20]);
  });

  test.each([
    [2, 'one bit'],
    [3, 'two bits'],
    [5, 'four bits'],
    [17, '16 bits'],
  ])('pattern that repeats every %i, inside a loop that it does not leave', (period, bits) => {
    const found = study(repeat(40 * period, periodic(period)));
    expect(found.lasting).toEqual(['pattern']);
    expect(found.sentence).toBe(`repeats every ${period}; ${bits} of local history would predict it`);
  });

  test('pattern, in a run so long that it is sampled', () => {
    expect(study(repeat(90_000, periodic(4)))).toMatchObject({
      lasting: ['pattern'],
      sentence: 'repeats every 4; three bits of local history would predict it',
    });
  });

  test.each([
    [0, 'one bit'],
    [3, 'four bits'],
    [15, '16 bits'],
  ])('correlated, across %i random branches', (between, bits) => {
    expect(study(repeat(500, follower(NOISE.repeat(between))))).toMatchObject({
      lasting: ['correlated'],
      sentence: `follows the branch on line >; ${bits} of global history would predict it`,
    });
  });

  test('correlated, over paths of different lengths', () => {
    const detour = `andi t0, s11, 64\n beqz t0, 2f\n bnez s0, 2f\n nop\n2:`;
    expect(study(repeat(500, follower(detour)))).toMatchObject({
      lasting: ['correlated'],
      sentence: saying(/line >;/),
    });
  });

  test.each(['bimodal', 'gshare(entries=16)', 'tournament', 'perceptron', 'tage'])(
    'data under %s, even where a twin is sometimes right by chance',
    (predictor) => {
      expect(study(repeat(5000, coin), { predictor }).lasting).toEqual(['data']);
    },
  );

  test.each([
    [20, 'coin', coin, /^depends on data: it is taken 45% of the time/],
    [10, 'coin', coin, /^runs too seldom to show a pattern/],
    [1900, 'period', periodic(19), /^repeats every 19, which is more than 16 bits/],
  ])('data, in %i executions of a %s', (trips, _, body, words) => {
    expect(study(repeat(trips, body))).toMatchObject({ lasting: ['data'], sentence: saying(words) });
  });

  test.each([
    ['changes once', repeat(64, programs.phases(32)), /^mostly repeats its last outcome; .* about 98%/],
    ['has a long period', repeat(32_000, periodic(20)), /^repeats every 20; .* about 9[56]%/],
    ['has rare exceptions', repeat(20_000, programs.rareEvent), /^nearly always .* about 9[89]%/],
  ])('pattern, by accuracy alone, on a branch that %s', (_, source, words) => {
    const found = study(source);
    expect(found).toMatchObject({ lasting: ['pattern'], sentence: saying(words) });
    expect(found.sentence).toMatch(/but not even 16 bits foresee the exceptions$/);
  });

  test('pattern, whose rare exceptions follow another branch', () => {
    const source = repeat(5000, `${programs.rareEvent.replace('# <', '# >')}\n bnez t0, 1f  # <\n nop\n1:`);
    expect(study(source).sentence).toMatch(
      /^nearly always .* follows the branch on line >; one bit of global/,
    );
  });

  test.each([
    [2, 10],
    [3, 12],
    [8, 24],
  ])('pattern that repeats every %i, in a run of only %i', (period, trips) => {
    expect(study(repeat(trips, periodic(period))).sentence).toContain(`repeats every ${period};`);
  });

  test('correlated, under a predictor that has the history already', () => {
    const source = repeat(60, follower(''));
    const predictor = 'perceptron';
    const { explanations } = branchOn(analyzeSource(source, { predictor }), markedLine(source, '<'));
    expect(explanations.find(({ cause }) => cause === 'correlated')?.sentence).toMatch(
      /this predictor has that much/,
    );
  });

  test('pattern, on a loop too short for loop-exit', () => {
    expect(study(repeat(50, innerLoop(3))).lasting).toEqual(['pattern']);
    expect(study(repeat(50, innerLoop(4))).lasting).toEqual(['loop-exit']);
  });

  test.each([
    ['gshare', true],
    ['local', true],
    ['bimodal', false],
    ['tage-sc-l', false],
    ['tournament(first=bimodal)', false],
  ])('cold under %s: whether it blames an entry for each history is %s', (predictor, blames) => {
    const source = repeat(30, opposites);
    const { explanations } = branchOn(analyzeSource(source, { predictor }), markedLine(source, '<'));
    const { sentence } = explanations.find(({ cause }) => cause === 'cold')!;
    expect(sentence.includes('each history has an entry of its own')).toBe(blames);
  });

  test('not cold, in an entry that other branches have warmed', () => {
    // Nine branches a round soon train all 256 counters, though the last has seen few of its 256 histories.
    const source = repeat(600, `${NOISE.repeat(8)}${coin}`);
    const { causes, directionMisses } = study(source, { predictor: 'gshare(entries=256,history=8)' });
    expect(causes.cold).toBeLessThan(directionMisses / 5);
  });

  test('cold, counted by the entries that a custom predictor declares', () => {
    const files = { 'p.ts': readFileSync('examples/custom/my-predictor.ts', 'utf8') };
    const source = repeat(100, periodic(3));
    const custom = study(source, {
      predictor: 'custom(path=p.ts)',
      modules: nodeModules(memoryFiles(files)),
    });
    expect(custom.causes).toEqual(
      study(source, { predictor: 'gshare(entries=256,history=6,init=1)' }).causes,
    );
  });
});

describe('targets', () => {
  test('btb-cold', () => {
    expect(study(repeat(20, twoJumps)).causes).toEqual({ 'btb-cold': 1 });
    expect(study(repeat(20, twoJumps), { btb: 'none' }).causes).toEqual({ 'btb-cold': 20 });
  });

  test('btb-cold, where something other than the BTB is missing', () => {
    expect(study(repeat(20, twoJumps), { preset: 'simple-bpu' })).toMatchObject({
      causes: { 'btb-cold': 2 },
      sentence: saying(/only once its counter says taken/),
    });
    expect(study(recursion(2), { preset: 'cva6', ras: 'none' }).sentence).toMatch(/^has no RAS/);
  });

  test('btb-evicted', () => {
    expect(study(repeat(20, twoJumps), { btb: 'btb(entries=4,ways=1)' })).toMatchObject({
      causes: { 'btb-cold': 1, 'btb-evicted': 19 },
      sentence: saying(/compete for 1 way, such as the one on line >/),
    });
  });

  test('btb-alias', () => {
    expect(study(repeat(20, twoJumps), { btb: 'btb(entries=4,tag=0)' })).toMatchObject({
      causes: { 'btb-cold': 1, 'btb-alias': 19 },
      sentence: saying(/with the branch or jump on line >, and gets its target/),
    });
  });

  test('target-changed', () => {
    const body = `la t1, 1f\n andi t2, s0, 1\n slli t2, t2, 2\n add t1, t1, t2\n jr t1  # <\n nop\n1: nop`;
    expect(study(repeat(20, body)).causes).toEqual({ 'btb-cold': 1, 'target-changed': 19 });
  });

  test('ras-overflow', () => {
    // Of the four returns that find the stack empty, the BTB gets none right: no two in a row go to one place.
    expect(study(recursion(12))).toMatchObject({
      causes: { 'ras-overflow': 40, 'btb-cold': 1 },
      sentence: 'loses its return address: calls nest up to 12 deep and the RAS holds 8',
    });
    expect(study(recursion(12), { ras: 'ras(overflow=drop)' }).lasting).toEqual(['ras-overflow']);
    expect(study(recursion(8)).lasting).toEqual([]);
  });

  test('ras-overflow, with calls to a supplied C function in between', () => {
    const source = recursion(12).replace('andi    t1', 'mv s2, a0\n call rand\n mv a0, s2\n andi t1');
    expect(study(source).lasting).toEqual(['ras-overflow']);
  });

  test('ras-mismatch', () => {
    const source = repeat(20, 'jal skip\n nop', 'skip: addi ra, ra, 4\n ret  # <');
    expect(study(source)).toMatchObject({ causes: { 'ras-mismatch': 20 }, sentence: saying(/do not pair/) });
  });
});

describe('on a program with misses of every kind', () => {
  const source = recursion(11).replace(
    'again:',
    `again: ${coin}${periodic(3)}\n${opposites}\n${innerLoop(5)}\n`,
  );
  const names = PREDICTORS.definitions.map(({ name }) => name).filter((name) => name !== 'custom');

  test.each<Setup>([
    ...names.map((predictor) => ({ predictor, btb: 'btb(entries=4,tag=1)' })),
    ...['cva6', 'simple-bpu', 'alpha21264'].map((preset) => ({ preset })),
    { update: 'execute', history: 'retired', predictor: 'gshare', ras: 'none' },
    { from: 'down' },
  ])('causes sum to mispredicts plus redirects under %j', (setup) => {
    const { branches } = analyzeSource(source, setup);
    expect(branches).not.toEqual([]);
    for (const { causes, explanations, mispredicts, redirects } of branches) {
      expect(Object.values(causes).reduce((a, b) => a + b, 0)).toBe(mispredicts + redirects);
      for (const { sentence } of explanations) expect(sentence).not.toMatch(/NaN|undefined|Infinity/);
    }
  });
});

test("the latest miss has a cause of its own, for the debugger's filter", () => {
  const simulation = new Simulation(jobOf(repeat(1, innerLoop(9))), { observer: findCauses });
  const causes: unknown[] = [];
  simulation.listener.transfer = ({ site, verdict }) => {
    if (verdict) causes.push(finderOf(simulation.probe)?.latest(site));
  };
  simulation.advance(100);
  expect(causes).toEqual(['cold', 'cold', 'loop-exit']);
});

test('a run ten times as long needs no more memory for its causes', () => {
  const simulation = new Simulation(jobOf(repeat(1e6, coin), { predictor: 'gshare(history=6)' }), {
    observer: findCauses,
  });
  const bytesAfter = (instructions: number) => {
    simulation.advance(instructions);
    return saveState(simulation.probe.observer!).bytes;
  };
  expect(bytesAfter(100_000)).toBe(bytesAfter(900_000));
});
