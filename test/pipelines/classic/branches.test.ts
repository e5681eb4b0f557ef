import { describe, expect, test } from 'vitest';
import { Simulation } from '../../../server/src/analysis/run/simulation';
import { EXIT } from '../../support/programs';
import { branchOn, jobOf } from '../../support/run';
import { record } from '../support';

/** The branch is on line 3, and `body` instructions apart from its next execution. */
const loop = (trips: number, body = 2) => `_start: li t0, ${trips}
  loop: ${'nop; '.repeat(body - 2)} addi t0, t0, -1
        bnez t0, loop
        ${EXIT}`;

/** The return is on line 7. */
const CALLS = `_start: li s0, 5
  loop: jal leaf; jal leaf
        addi s0, s0, -1
        bnez s0, loop
        ${EXIT}
  leaf: ret`;

test('a 37-trip loop has 3 mispredicts and takes N + 4 + 6 cycles', () => {
  expect(record(loop(37)).report).toMatchObject({ instructions: 77, mispredicts: 3, cycles: 77 + 4 + 6 });
});

describe('targets', () => {
  test.each([
    ['btb', { mispredicts: 1, redirects: 1 }],
    ['none', { mispredicts: 1, redirects: 9 }],
    ['perfect', { mispredicts: 1, redirects: 0 }],
    ['btb(tag=0)', { mispredicts: 2, redirects: 0 }],
  ])('a taken branch with %s', (btb, counts) => {
    expect(record(loop(10), { predictor: 'always', btb }).report).toMatchObject(counts);
  });

  test.each([
    [{}, { mispredicts: 0, redirects: 1 }],
    [{ btb: 'none' }, { mispredicts: 0, redirects: 10 }],
    [{ btb: 'btb(typed=false)' }, { mispredicts: 0, redirects: 10 }],
    [{ ras: 'none' }, { mispredicts: 10, redirects: 0 }],
    [
      { ras: 'none', btb: 'perfect' },
      { mispredicts: 0, redirects: 0 },
    ],
  ])('a return to two callers in turn with %j', (setup, counts) => {
    expect(branchOn(record(CALLS, setup).report, 8)).toMatchObject(counts);
  });

  test('a wrong direction costs nothing where both ways lead to the next instruction', () => {
    const { report } = record(`_start: beqz zero, 1f\n1: ${EXIT}`);
    expect(report).toMatchObject({ directionMisses: 1, mispredicts: 0, redirects: 0, cycles: 3 + 4 });
  });

  test('nor does it in a hot loop', () => {
    const source = `_start: li s0, 100
      loop: andi t0, s0, 1; beqz t0, 1f
      1:    addi s0, s0, -1; bnez s0, loop
            ${EXIT}`;
    // The counter swings between 0 and 1, so each of the 50 taken outcomes is against it.
    expect(branchOn(record(source, {}, { from: Infinity }).report, 2)).toMatchObject({
      directionMisses: 50,
      mispredicts: 0,
      lostCycles: 0,
    });
  });

  test("a supplied function's return pops the RAS, and is neither counted nor charged", () => {
    const { report } = record(`_start: jal f\n ${EXIT}\n f: mv s0, ra\n jal rand\n mv ra, s0\n ret`);
    expect(report.branches.map(({ kind }) => kind)).toEqual(['call', 'call', 'return']);
    expect(report).toMatchObject({ mispredicts: 0, redirects: 3, cycles: report.instructions! + 4 + 3 });
  });
});

describe.each([
  ['stage by stage', 0, 'immediate'],
  ['in streaks', Infinity, 'immediate'],
  ['with late updates', 0, 'execute'],
])('a full BTB, %s,', (_, from, update) => {
  test('keeps the entry of a branch that hits and is not taken', () => {
    // The branch on line 2 alternates, which its history learns after one miss. Two jumps take turns in the other way.
    const source = `_start: li s0, 200
      loop: beqz s1, even
            li s1, 0; addi s0, s0, -1; beqz s0, end; nop; nop
            j loop
      even: li s1, 1; nop; nop; nop
            j loop
      end:  ${EXIT}`;
    const setup = { predictor: 'local(history=1, bits=1)', btb: 'btb(entries=2, ways=2)', update };
    const { report } = record(source, setup, { from });
    expect([2, 4, 6].map((line) => branchOn(report, line))).toMatchObject([
      { mispredicts: 1, redirects: 0 },
      { redirects: 199 },
      { redirects: 200 },
    ]);
  });
});

describe('late training', () => {
  // One outcome turns the counter, so each miss after the first is a read that came before the write.
  // After the first mispredict the branch is fetched again in its WB cycle if the loop has two instructions.
  test.each([
    ['immediate', 2, 2],
    ['execute', 2, 2],
    ['commit', 2, 3],
    ['commit', 3, 2],
  ])('update=%s on a loop of %i instructions misses %i times', (update, body, misses) => {
    const { report } = record(loop(10, body), { predictor: 'bimodal(bits=1)', update });
    expect(report.directionMisses).toBe(misses);
  });

  test('a branch fetched in the cycle of the update reads the old value', () => {
    // Both branches use the one counter. The second is fetched 2 or 3 cycles after the first.
    const misses = (gap: string) => {
      const source = `_start: bnez zero, _start\n ${gap}\n bnez zero, _start\n ${EXIT}`;
      const setup = { predictor: 'bimodal(entries=1, bits=1, init=1)', btb: 'btb(tag=0, cold=next)' };
      return record(source, { ...setup, update: 'execute' }).report.directionMisses;
    };
    expect([misses('nop'), misses('nop; nop')]).toEqual([2, 1]);
  });

  test('the retired GHR trails the speculative one, which a mispredict has repaired', () => {
    const simulation = new Simulation(jobOf(loop(3), { predictor: 'gshare(history=4)', update: 'commit' }));
    const { tables } = simulation.probe.pipeline;
    const histories = () =>
      ['GHR', 'RetiredGHR'].map((name) => tables.find((t) => t.name === name)!.row(0)[0]);
    simulation.advance(3);
    expect(histories()).toEqual(['0001', '0000']);
    const { pipeline } = simulation.probe;
    expect(pipeline.explain(simulation.probe.tally.latestSite).history).toMatchObject({
      table: 'GHR',
      state: '0001, newest last',
    });
    simulation.advance(100);
    simulation.finish();
    expect(histories()).toEqual(['0110', '0110']);
  });

  test('a retired history cannot see the branch just before', () => {
    const source = `_start: li s0, 400; li s1, 1
      loop: li t0, 1103515245; mul s1, s1, t0; addi s1, s1, 1235
            bltz s1, 1f
            nop
      1:    bltz s1, 2f
            nop
      2:    addi s0, s0, -1
            bnez s0, loop
            ${EXIT}`;
    const misses = (history: string) =>
      branchOn(record(source, { predictor: 'gselect(history=1)', update: 'commit', history }).report, 5)
        .directionMisses;
    expect(misses('speculative')).toBeLessThan(5);
    expect(misses('retired')).toBeGreaterThan(100);
  });
});

describe('the wrong path', () => {
  const squashed = (source: string, setup = {}) => {
    const { flights } = record(source, setup);
    return flights
      .filter(({ index }) => index === undefined)
      .map(({ pc, entered, last }) => `${pc - flights[0].pc}: ${entered} to ${last}`);
  };

  test('is fetched in sequence until execute squashes it', () => {
    expect(squashed(`_start: beqz zero, 1f\n nop\n nop\n nop\n1: ${EXIT}`)).toEqual([
      '4: 2,3 to 3',
      '8: 3 to 3',
    ]);
  });

  test('is steered a second time by decode', () => {
    const source = `_start: bnez zero, 1f\n ${EXIT}\n1: nop`;
    expect(squashed(source, { predictor: 'always' })).toEqual(['4: 2 to 2', '12: 3 to 3']);
  });

  test.each([
    ['a trap', 'csrw mtvec, t0', 'ebreak'],
    ['a trap return', 'csrw mepc, t0', 'mret'],
  ])('behind %s reads what the tables have learnt by then', (_, setUp, flush) => {
    // `again` has written the BTB by the time that the wrong path meets it.
    const source = `_start: li t0, -1; csrs mstatus, t0; la t0, end; ${setUp}; j again
      back:  nop; nop; nop; nop; ${flush}
      again: j back
      end:   csrw mtvec, zero; ${EXIT}`;
    const fetched = squashed(source, { update: 'execute' }).map((flight) => parseInt(flight));
    expect(fetched.slice(-4)).toEqual([44, 24, 28, 32]);
  });

  test('follows the RAS at a return', () => {
    const source = `_start: jal f\n ${EXIT}\n f: beqz zero, 1f\n ret\n1: ret`;
    expect(squashed(source, { btb: 'perfect' })).toEqual(['16: 3,4 to 4', '4: 4 to 4']);
  });

  test('follows its own predictions', () => {
    const source = `_start: beqz zero, 1f\n j 2f\n1: ${EXIT}\n2: nop`;
    expect(squashed(source, { btb: 'perfect' })).toEqual(['4: 2,3 to 3', '16: 3 to 3']);
  });
});

test('a trap and its return each empty the pipeline', () => {
  const { report, flights } = record(`
    _start:  la t0, handler; csrw mtvec, t0
             ebreak
             csrw mtvec, zero
             ${EXIT}
    handler: csrr t0, mepc; addi t0, t0, 4; csrw mepc, t0
             mret`);
  expect(report.breakdown).toEqual({ useful: 10, fill: 4, flushes: 5 + 4 });
  expect(flights.length).toBe(10 + 5 + 4);
  const charged = report.lines.filter(({ breakdown }) => breakdown.flushes);
  expect(charged).toMatchObject([
    { line: 3, breakdown: { flushes: 5 } },
    { line: 9, breakdown: { flushes: 4 } },
  ]);
});
