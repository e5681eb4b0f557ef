import { describe, expect, test } from 'vitest';
import { saveState } from '../../server/src/base/state';
import { type DirectionPredictor, Diagnosis, SLOTS } from '../../server/src/predictors/predictor';
import { parsePredictor } from '../../server/src/predictors/registry';
import { watchUpdate } from '../../server/src/predictors/watch';
import { analyzeSource, branchOn } from '../support/run';
import { create, misses, mixedRun, predictions, seeded, type Step, steps, table } from './support';

const SMALL = 'tage-sc-l(budget=8kb)';
const LARGE = 'tage-sc-l(budget=64kb)';
const TWO_TABLES = 'tage(tables=2,shortest=1,history=2,path=0)';

const loop = (trips: number) => `${'T'.repeat(trips - 1)}N`;

/** Each step follows a coin toss by another branch. */
function amidNoise(run: readonly Step[]): Step[] {
  const random = seeded(1);
  return run.flatMap((step): Step[] => [[0x2024, random() < 0.5], step]);
}

/** The misses of the branch at 0x1000 in the second half of a run, with `delay` branches awaiting training. */
function warmMisses(predictor: DirectionPredictor, run: readonly Step[], delay = 0): number {
  const wrong = run.filter(([pc, taken], i) => {
    const predicted = predictor.lookup(i % SLOTS, pc, NaN);
    predictor.shift(pc, taken, NaN);
    if (i >= delay) predictor.train((i - delay) % SLOTS, run[i - delay][1]);
    return pc === 0x1000 && 2 * i >= run.length && predicted !== taken;
  });
  return wrong.length;
}

function usedEntries(predictor: DirectionPredictor, name: string) {
  const shown = table(predictor, name);
  return Array.from({ length: shown.size }, (_, index) => index)
    .filter((index) => shown.isUsed!(index))
    .map((index) => shown.row(index).slice(1).join(', '));
}

describe('tage', () => {
  test('learns "taken, taken, not taken" as worked out in docs/tage.md', () => {
    const predictor = create(TWO_TABLES);
    expect(predictions(predictor, steps('TTN'.repeat(4)))).toBe('NTT TTT TTT TTN'.replaceAll(' ', ''));
    expect(usedEntries(predictor, 'T2')).toEqual(['001, not taken, 2']);
    expect(misses(predictor, steps('TTN'.repeat(20)))).toBe(0);
  });

  test.each([
    ['', 'no tagged table matches, so the base counter decides', ['base']],
    [
      'TTNTTNTT',
      'the longest match is in T2 (2 bits of history), but its counter is weak, so T1 (1 bit of history) decides',
      ['T1', 'T2'],
    ],
    ['TTNTTNTTNTT', 'the longest match is in T2 (2 bits of history)', ['T2', 'T1']],
  ])('after "%s" explains that %s', (outcomes, reason, tables) => {
    const predictor = create(TWO_TABLES);
    predictions(predictor, steps(outcomes));
    const explanation = predictor.explain(0x1000, 0);
    expect([explanation.reason, explanation.reads.map((read) => read.table)]).toEqual([reason, tables]);
  });

  test('names the entry that decides, which the debugger can edit', () => {
    const predictor = create(TWO_TABLES);
    predictions(predictor, steps('TTNTTNTTNTT'));
    const [{ index, arithmetic, state }] = predictor.explain(0x1000, 0).reads;
    const shown = table(predictor, 'T2');
    expect(arithmetic).toBe(
      `hash(0x1000 >> 2, T2's history 0x3, path 0x0) = ${index}, tag ${shown.row(index!)[0]}`,
    );
    expect([state, shown.users(index!)]).toEqual(['010, not taken, useful 1', [0x1000]]);
    expect(predictor.predict(0x1000, 0)).toBe(false);
    shown.write!(index!, 7);
    expect(predictor.update(0x1000, true, 0)).toBe(true);
  });

  test.each([8, 24, 25, 49, 100])('needs exactly %i bits of history for a loop of one trip more', (bits) => {
    const run = steps(loop(bits + 1).repeat(40));
    const missesWith = (history: number) => warmMisses(create(`tage(tables=1,history=${history})`), run);
    expect(missesWith(bits)).toBe(0);
    expect(missesWith(bits - 1)).toBeGreaterThanOrEqual(20);
  });

  test('tells apart two ways of arriving by their path alone', () => {
    const random = seeded(1);
    const callers = Array.from({ length: 8 }, (_, i) => 0x2000 + 4 * i);
    const run = Array.from({ length: 2000 }, (): Step[] => {
      const caller = Math.floor(random() * 2);
      const way = callers.slice(4 * caller, 4 * caller + 4).map((pc): Step => [pc, true]);
      return [...way, [0x1000, caller === 0]];
    }).flat();
    expect(warmMisses(create('tage(tables=1,history=4)'), run)).toBe(0);
    expect(warmMisses(create('tage(tables=1,history=4,path=0)'), run)).toBeGreaterThan(400);
  });

  test('ages the entries of a finished phase, so that the next can have them', () => {
    const predictor = create('tage(tables=1,entries=1,history=2)');
    expect(warmMisses(predictor, steps('TTN'.repeat(20)))).toBe(0);
    predictions(predictor, steps('NNT'.repeat(200), 0x1040));
    expect(table(predictor, 'T1').users(0)[0]).toBe(0x1000);
    predictions(predictor, steps('NNT'.repeat(1000), 0x1040));
    expect(misses(predictor, steps('NNT'.repeat(10), 0x1040))).toBe(0);
  });

  test.each([
    'tage(tables=1,entries=16,history=1,tag=2,base=1,path=0)',
    'tage(tables=20,shortest=1,history=20,path=16)',
    'tage(tables=2,entries=64K,history=4096,tag=16)',
  ])('%s, at the ends of its ranges, learns an alternating branch', (spec) => {
    expect(warmMisses(create(spec), steps('TN'.repeat(200)))).toBe(0);
  });

  test('spaces its histories geometrically', () => {
    const lengths = (spec: string) =>
      create(spec).tables.flatMap(
        ({ description }) => /(\d+) bits/.exec(description)?.slice(1).map(Number) ?? [],
      );
    expect(lengths('tage(tables=6)')).toEqual([4, 8, 16, 32, 64, 128]);
    expect(lengths('tage(tables=5,history=8)')).toEqual([4, 5, 6, 7, 8]);
  });
});

describe("tage-sc-l's loop predictor", () => {
  const noisyLoop = amidNoise(steps(loop(100).repeat(60)));

  test('learns a trip count that noise hides from any history', () => {
    expect(warmMisses(create('tage'), noisyLoop)).toBeGreaterThanOrEqual(30);
    expect([SMALL, LARGE].map((spec) => warmMisses(create(spec), noisyLoop))).toEqual([0, 0]);
  });

  test('keeps count while ten trips are in flight', () => {
    expect(warmMisses(create(SMALL), noisyLoop, 20)).toBe(0);
  });

  test('spares TAGE the entries for most of the exits that it gets right', () => {
    const predictor = create(SMALL);
    predictions(predictor, noisyLoop);
    const allocating = noisyLoop.filter(([pc, taken]) => {
      if (pc !== 0x1000 || taken) return void predictor.update(pc, taken, NaN);
      const { writes } = watchUpdate(predictor, pc, taken, NaN);
      return writes.some(
        ({ table, before, after }) => table !== 'loops' && before.length > 2 && before[0] !== after[0],
      );
    });
    // One in 32 of 60 exits is about 2.
    expect(allocating.length).toBeLessThan(8);
  });

  test('does not train an entry that its branch has lost since it was fetched', () => {
    const predictor = create(SMALL);
    const random = seeded(1);
    const entry = () => predictor.explain(0x1000, 0).reads.find(({ table }) => table === 'loops')?.index;
    const stir = () => {
      for (let pc = 0x1000; pc < 0x1100; pc += 4) predictor.update(pc, random() < 0.5, NaN);
    };
    while (entry() === undefined) stir();
    const fetched = entry();
    [0, 1].forEach((slot) => predictor.lookup(slot, 0x1000, NaN));
    while (entry() === undefined || entry() === fetched) stir();
    const before = usedEntries(predictor, 'loops');
    [0, 1].forEach((slot) => predictor.train(slot, slot === 0));
    expect(usedEntries(predictor, 'loops')).toEqual(before);
  });

  test('says which trip it is, and lets go of a loop that changes', () => {
    const predictor = create(SMALL);
    predictions(predictor, [...noisyLoop, ...steps('T'.repeat(99))]);
    const { taken, reason, reads } = predictor.explain(0x1000, 0);
    expect([taken, reason, reads[0].table]).toEqual([
      false,
      'the loop predictor counts trip 100 of 100',
      'loops',
    ]);
    predictions(predictor, steps(`TTN${'T'.repeat(99)}`));
    expect(predictor.explain(0x1000, 0).reason).not.toMatch(/loop predictor/);
  });

  test('misses only the exit of a loop too long for it to count', () => {
    expect(warmMisses(create(SMALL), steps(loop(1024 + 100).repeat(40)))).toBe(20);
  });
});

describe("tage-sc-l's corrector", () => {
  /** Six coin tosses between one step and the next leave TAGE too many histories to learn. */
  const buried = (outcomes: string) => {
    const random = seeded(1);
    const toss = (_: unknown, i: number): Step => [0x2004 + 4 * i, random() < 0.5];
    return steps(outcomes).flatMap((step) => [...Array.from({ length: 6 }, toss), step]);
  };

  test('learns from local history a pattern that TAGE cannot', () => {
    const run = buried('TTNN'.repeat(250));
    expect(warmMisses(create('tage'), run)).toBeGreaterThan(100);
    expect(warmMisses(create(SMALL), run)).toBeLessThan(10);
  });

  test('says when it overturns TAGE, and names first the vote that did most', () => {
    const predictor = create(SMALL);
    const explanations = buried('TTNN'.repeat(250)).flatMap((step) => {
      const explanation = step[0] === 0x1000 ? [predictor.explain(0x1000, 0)] : [];
      predictions(predictor, [step]);
      return explanation;
    });
    const { taken, reads } = explanations.findLast(({ reason }) => reason.includes('overturns TAGE'))!;
    expect(reads[0].arithmetic).toMatch(/^hash\(0x1000 >> 2, local history 0b[01]+.*\) = \d+$/);
    expect(reads[0].state).toMatch(taken ? /^\d+ for taken$/ : /^\d+ for not taken$/);
  });

  test('moves its votes exactly while the sum is right by less than 80', () => {
    const predictor = create(SMALL);
    const margins: Record<string, number[]> = { true: [], false: [] };
    for (const [pc, taken] of mixedRun(200)) {
      const { reason, writes } = watchUpdate(predictor, pc, taken, NaN);
      const sum = /sum of (-?\d+)/.exec(reason)?.[1];
      const moved = writes.some(({ table }) => /^(global|path|local)\d/.test(table));
      if (sum) margins[String(moved)].push(taken ? Number(sum) : -Number(sum));
    }
    // Twelve odd votes and TAGE's even one make an even sum.
    expect([Math.max(...margins.true), Math.min(...margins.false)]).toEqual([78, 80]);
  });

  test('still moves its local history on the side that a tournament did not choose', () => {
    const predictor = create(`tournament(first=always,second=${SMALL},train=chosen)`);
    predictions(predictor, steps('TTT', 0));
    expect(table(predictor, 'BHT_tage_sc_l').value(0)).toBe(0b111);
  });
});

describe('storage', () => {
  const histories = (longest: number, folds: number, path: number) => longest + 24 * folds + 2 * path;
  const control = (groups: number) => 2 * groups * 5 + 8 + 16;
  const loops = (entries: number) => 39 * entries + 7 + 16;
  const small = 2 * 4096 + 1720 * 13 + 1504 * 15 + histories(200, 6, 8) + control(8);
  const large = 2 * 16_384 + 25_920 * 16 + histories(1000, 9, 12) + control(8);

  test.each([
    ['tage', 2 * 4096 + 7 * 512 * 15 + histories(128, 3, 8) + control(7)],
    [SMALL, small + 6 * 2048 + 128 * 8 + 8 + loops(16)],
    [LARGE, large + 6 * 10_752 + 1024 * 11 + 16 * 16 + 8 + loops(32)],
  ])('of %s is %i bits', (spec, bits) => {
    expect(create(spec).storageBits).toBe(bits);
  });

  test("stays within the championship's budgets", () => {
    expect(create(SMALL).storageBits).toBeLessThanOrEqual(8 * 8192 + 2048);
    expect(create(LARGE).storageBits).toBeLessThanOrEqual(64 * 8192 + 2048);
  });
});

describe('with training late', () => {
  const oneEntry = 'tage(tables=1,entries=1,history=1,path=0)';

  test('two misses in flight with one history share one new entry', () => {
    const predictor = create(oneEntry);
    [0, 1].forEach((slot) => predictor.lookup(slot, 0x1000, 0));
    [0, 1].forEach((slot) => predictor.train(slot, true));
    expect(usedEntries(predictor, 'T1')).toEqual(['101, taken, 0']);
  });

  test('a branch does not train an entry that another has taken meanwhile', () => {
    const predictor = create(oneEntry);
    predictor.lookup(0, 0x1000, 0);
    predictor.train(0, true);
    predictor.lookup(1, 0x1040, 0);
    predictor.lookup(2, 0x1000, 0);
    [1, 2].forEach((slot) => predictor.train(slot, true));
    expect(table(predictor, 'T1').users(0)[0]).toBe(0x1040);
    expect(usedEntries(predictor, 'T1')).toEqual(['100, weakly taken, 0']);
  });

  test.each(['tage', SMALL])(
    '%s on a pipeline learns a tight loop from its speculative history',
    (predictor) => {
      const source = (visits: number) =>
        `li s0, ${visits}\nouter: li t0, 20\ninner: addi t0, t0, -1\nbnez t0, inner\naddi s0, s0, -1\nbnez s0, outer`;
      const [warm, more] = [40, 80].map((visits) =>
        branchOn(
          analyzeSource(source(visits), { predictor, update: 'commit', pipeline: 'classic5(front=4)' }),
          4,
        ),
      );
      expect([more.executed, more.directionMisses]).toEqual([1600, warm.directionMisses]);
    },
  );

  test.each([false, true])('a saved state holds the branches in flight (twin: %s)', (twin) => {
    const [undisturbed, restored] = [0, 1].map(() => parsePredictor(SMALL).create({ shift: 2, twin }));
    const run = mixedRun(100);
    for (const predictor of [undisturbed, restored]) warmMisses(predictor, run.slice(0, SLOTS), 8);
    const saved = saveState(restored);
    warmMisses(restored, mixedRun(100, 7), 8);
    saved.restore();
    const finish = (predictor: DirectionPredictor) => {
      for (let slot = SLOTS - 8; slot < SLOTS; slot++) predictor.train(slot, run[slot][1]);
      return run
        .slice(SLOTS)
        .map(([pc, taken]) => [predictor.explain(pc, 0).reason, predictor.update(pc, taken, 0)]);
    };
    expect(finish(restored)).toEqual(finish(undisturbed));
  });
});

test('a twin keeps the entry that two branches fight over, and names the rival', () => {
  const spec = 'tage(tables=2,entries=1,shortest=1,history=4,path=0)';
  const run = steps('TN'.repeat(200)).flatMap(([pc, taken]): Step[] => [
    [pc, taken],
    [0x1040, !taken],
    [0x1080, taken],
  ]);
  const twin = parsePredictor(spec).create({ shift: 2, twin: true });
  const warm = (predictor: DirectionPredictor) => [0, 1].map(() => misses(predictor, run))[1];
  expect(warm(create(spec))).toBeGreaterThan(100);
  expect(warm(twin)).toBe(0);
  const diagnosis = new Diagnosis();
  twin.diagnose(0x1040, 0, diagnosis);
  expect(diagnosis).toMatchObject({ cold: false, table: expect.stringMatching(/^T[12]$/), index: 0 });
  expect([0x1000, 0x1080]).toContain(diagnosis.rival);
});

test('branches that evict each other from a tagged table are reported as aliasing', () => {
  const source =
    'li s0, 300\nagain: andi t0, s0, 1\nbeqz t0, 1f\nnop\n1: bnez t0, 2f\nnop\n2: addi s0, s0, -1\nbnez s0, again';
  const causes = (entries: number) =>
    [3, 5].map(
      (line) =>
        branchOn(analyzeSource(source, { predictor: `tage(tables=1,entries=${entries},history=4)` }), line)
          .causes.aliasing ?? 0,
    );
  expect(Math.max(...causes(1))).toBeGreaterThan(100);
  expect(causes(512)).toEqual([0, 0]);
});
