import { describe, expect, test } from 'vitest';
import { Simulation } from '../../../server/src/analysis/run/simulation';
import { Kind } from '../../../server/src/machine/sites';
import { EXIT } from '../../support/programs';
import { branchOn, jobOf } from '../../support/run';
import { record } from '../support';

const CVA6 = { preset: 'cva6', march: 'rv64imafd_zicsr_zifencei' };
const [EXECUTE, COMMIT] = [4, 5];

/** The flights of some instructions, run from a quiet pipeline with s0 pointing at data. */
function flightsOf(body: string, setup = {}) {
  const source = `_start: la s0, data; li t0, 0x2000; csrs mstatus, t0; li s1, 1000; li s2, 7
    ${'nop\n'.repeat(12)} begin: ${body}\n ${EXIT}\n .data\n .balign 8\n data: .zero 8192`;
  const { retired, from } = record(source, { ...CVA6, ...setup, from: 'begin' });
  return retired.slice(from, -2);
}

/** When each instruction issues, counted from the first. */
function issues(body: string, setup = {}) {
  const flights = flightsOf(body, setup);
  return flights.map(({ entered }) => entered[EXECUTE] - flights[0].entered[EXECUTE]);
}

describe('issue', () => {
  test.each([
    ['addi a0, s1, 1; addi a1, a0, 1', [0, 1]],
    ['li a0, 1; li a0, 2', [0, 2]],
    ['mul a0, s1, s2; li a0, 2', [0, 3]],
    ['ld a0, 0(s0); li a0, 2', [0, 4]],
    ['ld a0, 0(s0); addi a1, a0, 1', [0, 3]],
    ['mul a0, s1, s2; mul a1, s1, s2; li a2, 1', [0, 1, 3]],
    // 1000 has 10 bits and 7 has 3, so the divide writes back 3 + 7 cycles after it issues.
    ['div a0, s1, s2; ld a1, 0(s0); li a2, 1', [0, 1, 11]],
    ['div a0, s2, s1; li a2, 1', [0, 3]],
    ['div a0, s1, zero; li a2, 1', [0, 3]],
    ['csrr a0, mscratch; li a1, 1', [0, 2]],
    ['csrr a0, mscratch; addi a1, a0, 1', [0, 3]],
    ['csrr a0, mscratch; ld a1, 0(s0)', [0, 1]],
    // The RTL's decoder takes the low five bits of a CSR's number for rs2: x0 for mscratch, and ra for mepc.
    ['ld ra, 0(s0); csrr a0, mscratch', [0, 1]],
    ['ld ra, 0(s0); csrr a0, mepc', [0, 3]],
  ])('%s', (body, expected) => {
    expect(issues(body)).toEqual(expected);
  });

  test('a full scoreboard stops it until the oldest commits', () => {
    const body = 'div a0, s1, s2; ld a1, 0(s0); ld a2, 0(s0); ld a3, 0(s0)';
    expect(issues(body, { pipeline: 'cva6(scoreboard=3)' })).toEqual([0, 1, 2, 12]);
  });
});

test('two finished instructions commit together, unless there is one port', () => {
  const commits = (ports: number) => {
    const body = 'div a0, s1, s2; ld a1, 0(s0); ld a2, 0(s0); ld a3, 0(s0)';
    const flights = flightsOf(body, { pipeline: `cva6(commits=${ports})` });
    return flights.map(({ last }) => last - flights[0].last);
  };
  expect([commits(2), commits(1)]).toEqual([
    [0, 0, 1, 1],
    [0, 1, 2, 3],
  ]);
});

describe('a load behind a store', () => {
  const lost = (gap: number, load: string) => {
    const { entered } = flightsOf(
      `li t1, 4096; add t1, t1, s0; sw s1, 0(s0); ${'nop; '.repeat(gap - 1)} ${load}`,
    ).at(-1)!;
    return entered[COMMIT] - entered[EXECUTE] - 3;
  };

  test('loses 4, 3, 2 or 0 cycles when 1, 2, 3 or 4 behind', () => {
    expect([1, 2, 3, 4].map((gap) => lost(gap, 'lw a0, 0(s0)'))).toEqual([4, 3, 2, 0]);
  });

  test('loses them on just the trips on which it matches, when timings are reused too', () => {
    // The load matches where the count has no bit of the mask set: on every trip, on 1 in 2, or on 1 in 32.
    const cycles = (mask: number, from: number) => {
      const source = `_start: la s0, data; li s1, 320
        loop: andi t0, s1, ${mask}; slli t1, t0, 3; add t2, t1, s0
              sd s1, 0(s0); ld a0, 0(t2); addi a1, a0, 1
              addi s1, s1, -1; bnez s1, loop
              ${EXIT}\n .data\n .balign 8\n data: .zero 256`;
      return record(source, CVA6, { from }).report.cycles!;
    };
    for (const from of [0, Infinity]) {
      expect([1, 31].map((mask) => cycles(0, from) - cycles(mask, from))).toEqual([4 * 160, 4 * 310]);
    }
  });

  test('matches by address bits 11:3 alone', () => {
    expect(['4(s0)', '0(t1)', '8(s0)'].map((address) => lost(1, `lw a0, ${address}`))).toEqual([4, 4, 0]);
  });
});

describe('flushes', () => {
  const restart = (instruction: string, setup = {}) => {
    const [first, next] = flightsOf(`${instruction}; li a1, 1`, setup);
    return next.entered[EXECUTE] - 1 - first.last;
  };

  test.each([
    ['fence', 5],
    ['csrs mstatus, t0', 5],
    ['csrs sstatus, t0', 5],
    ['csrw satp, zero', 5],
    ['csrwi fflags, 0', 5],
    ['csrwi frm, 0', 5],
    ['csrwi fcsr, 0', 5],
    ['sfence.vma', 5],
    ['amoadd.d a0, s1, (s0)', 5],
    ['fence.i', 266],
    ['csrr a0, mstatus', 0],
    ['csrw mscratch, t0', 0],
  ])('after %s commits, the next instruction issues %i cycles later', (instruction, cycles) => {
    expect(restart(instruction)).toBe(cycles);
  });

  test('fence.i takes as long where the I$ is modelled', () => {
    expect(restart('fence.i', { pipeline: 'cva6(icache=cache)' })).toBe(266);
  });

  test('a fence commits 7 cycles after a store', () => {
    const [store, fence] = flightsOf('sd s1, 0(s0); fence');
    expect(fence.last - store.last).toBe(7);
  });

  test.each(['amoadd.d a0, s1, (s0)', 'lr.d a0, (s0)', 'sc.d a0, s1, (s0)'])(
    '%s commits 7 cycles after it issues',
    (atomic) => {
      const [{ entered, last }] = flightsOf(atomic);
      expect(last - (entered[EXECUTE] - 1)).toBe(7);
    },
  );

  test('an atomic commits 13 cycles after a store just before it', () => {
    const [store, atomic] = flightsOf('sd s1, 64(s0); amoadd.d a0, s1, (s0)');
    expect(atomic.last - store.last).toBe(13);
  });

  test('a trap and its return each restart fetch in the cycle after commit', () => {
    const { flights, report } = record(
      `_start:  la t0, handler; csrw mtvec, t0
                ebreak
                csrw mtvec, zero
                ${EXIT}
       handler: csrr t0, mepc; addi t0, t0, 4; csrw mepc, t0
                mret`,
      CVA6,
    );
    const committing = flights.filter(({ entered }) => entered.length > COMMIT);
    const [ebreak, handler, mret, resumed] = [3, 4, 7, 8].map((i) => committing[i]);
    expect(ebreak.index).toBeUndefined();
    expect([handler.entered[0] - ebreak.last, resumed.entered[0] - mret.last]).toEqual([1, 1]);
    expect(report.cycles).toBe(committing.at(-1)!.last);
  });

  test('code that changes under the front end is fetched again', () => {
    const { report, retired } = record(
      `_start: la t0, patch; lw t1, model; sw t1, 0(t0)
       patch:  j _start
               ${EXIT}
       model:  li a0, 42`,
      CVA6,
    );
    expect(report).toMatchObject({ stop: { exitCode: 42 }, transfers: 0, cycles: retired.at(-1)!.last });
  });
});

describe('floating point', () => {
  test.each([
    ['fadd.s fa0, fs0, fs1', 3],
    ['fmadd.d fa0, fs0, fs1, fs2', 4],
    ['fmin.d fa0, fs0, fs1', 2],
    ['fcvt.d.l fa0, s1', 3],
    ['fcvt.d.s fa0, fs0', 3],
    ['fdiv.s fa0, fs0, fs1', 13],
    ['fsqrt.d fa0, fs0', 23],
  ])('the result of %s can be used after %i cycles', (instruction, cycles) => {
    expect(issues(`${instruction}; fmv.x.d a0, fa0`)).toEqual([0, cycles]);
  });

  test.each(['fa0, fs1, fs2', 'fs0, fa0, fs2', 'fs0, fs1, fa0'])(
    'fmadd.s fa1, %s waits for fa0',
    (sources) => {
      expect(issues(`flw fa0, 0(s0); fmadd.s fa1, ${sources}`)).toEqual([0, 3]);
      expect(issues(`fdiv.s fa0, fs0, fs1; fmadd.s fa1, ${sources}`)).toEqual([0, 13]);
    },
  );

  test('a result that has to wait for the write-back port holds up its slice', () => {
    const moves = 'fmv.d fa1, fs0; fmv.d fa2, fs0; fmv.d fa3, fs0';
    expect(issues(`fcvt.s.l fa0, s1; ${moves}`)).toEqual([0, 1, 2, 4]);
  });

  test('a third division stops it until the first is done', () => {
    const divisions =
      'fdiv.d fa0, fs0, fs1; fdiv.d fa1, fs0, fs1; fdiv.s fa2, fs0, fs1; fdiv.d fa3, fs0, fs1';
    expect(issues(`${divisions}; fadd.d fa4, fs0, fs0`)).toEqual([0, 1, 2, 22, 42]);
  });
});

describe('prediction', () => {
  const loop = (gap: string) =>
    `_start: li t0, 100\n ${gap}\n loop: addi t0, t0, -1\n bnez t0, loop\n ${EXIT}`;

  test('a mispredict costs 5 cycles, or 6 if its target straddles two words', () => {
    const lost = (pad: string) => {
      const source = `_start: beqz zero, 1f\n ${pad}\n1: lui a0, 0x12345\n ${EXIT}`;
      return branchOn(record(source, { ...CVA6, march: 'rv64imc' }).report, 1).lostCycles;
    };
    expect([lost('c.nop; c.nop'), lost('c.nop')]).toEqual([5, 6]);
  });

  test('each taken branch of a tight loop leaves one bubble', () => {
    const { report } = record(loop(''), CVA6);
    expect(report.breakdown!.takenBranches).toBeGreaterThanOrEqual(96);
    expect(report.breakdown!.takenBranches).toBeLessThanOrEqual(99);
  });

  test('RV32 runs on the same model', () => {
    expect(record(loop(''), { ...CVA6, march: 'rv32im' }).report.cycles).toBe(
      record(loop(''), CVA6).report.cycles,
    );
  });

  test('another predictor replaces the BHT and its fallback', () => {
    expect(record(loop(''), { ...CVA6, predictor: 'never' }).report.mispredicts).toBe(99);
    expect(record(loop(''), { ...CVA6, predictor: 'stall' }).report).toMatchObject({
      mispredicts: 0,
      lostCycles: 500,
    });
  });

  test('jumps 64 bytes apart share a BTB entry, unless it has tags', () => {
    const source = `_start: li s0, 10; la t1, 1f; la t2, 2f
      loop: jr t1
      1:    ${'nop; '.repeat(15)} jr t2
      2:    addi s0, s0, -1; bnez s0, loop
            ${EXIT}`;
    const misses = (setup: object) => branchOn(record(source, { ...CVA6, ...setup }).report, 2).mispredicts;
    expect([{}, { btb: 'btb' }, { btb: 'perfect' }].map(misses)).toEqual([10, 1, 0]);
  });

  test('only a jump that mispredicts writes the BTB', () => {
    // Two jumps share an entry and a target, so the second is right from the start and never writes.
    const source = `_start: li s0, 3; la t1, land
      first:  jr t1; ${'nop; '.repeat(15)}
      second: jr t1
      land:   addi s0, s0, -1; ${'nop; '.repeat(8)} bnez s0, second
              ${EXIT}`;
    const simulation = new Simulation(jobOf(source, CVA6));
    const jumps: number[][] = [];
    simulation.listener.transfer = ({ kind, pc, btbWriter }) => {
      if (kind === Kind.Indirect) jumps.push([pc, btbWriter]);
    };
    simulation.advance(1000);
    const [[first]] = jumps;
    expect(jumps).toEqual([
      [first, NaN],
      [first + 64, first],
      [first + 64, first],
    ]);
  });

  test('a supplied function returns at no cost, even without a RAS', () => {
    const { report } = record(`_start: jal rand\n ${EXIT}`, { ...CVA6, ras: 'none' });
    expect([report.mispredicts, report.breakdown!.flushes]).toEqual([0, undefined]);
  });

  test.each([0, Infinity])('a hit keeps a jump in a BTB with ways, recorded from %d', (from) => {
    // Line 2 runs between the other two jumps, which take turns in the second way. No wrong path reaches a jump.
    const gap = 'nop; '.repeat(12);
    const source = `_start: li s0, 200; la t1, 1f; la t2, loop
      loop: ${gap} jr t1
      1:    ${gap} addi s0, s0, -1; beqz s0, end; andi t3, s0, 1; beqz t3, 2f
            ${gap} jr t2
      2:    ${gap} jr t2
      end:  ${gap} ${EXIT}`;
    const { report } = record(source, { ...CVA6, btb: 'btb(entries=2, ways=2)' }, { from });
    expect([2, 4, 5].map((line) => branchOn(report, line).mispredicts)).toEqual([1, 100, 99]);
  });
});

test('flights show the re-aligner, the queues and the scoreboard', () => {
  const source = `_start: c.nop\n lui a0, 0x12345\n c.j 1f\n c.nop\n1: ${EXIT}`;
  const [, lui, jump] = record(source, { ...CVA6, march: 'rv64imc' }).retired;
  const held = ({ holds }: typeof lui) =>
    holds.map(({ unit, slot, first, last }) => `${unit} ${slot}: ${first}-${last}`);
  expect(lui.entered).toEqual([1, 2, 5, 6, 7, 8]);
  expect(held(lui)).toEqual([
    're-aligner 1: 3-3',
    're-aligner 0: 4-4',
    'instruction queue 1: 5-5',
    'scoreboard 1: 7-8',
  ]);
  expect(held(jump)).toEqual([
    're-aligner 1: 4-4',
    'instruction queue 2: 5-6',
    'address queue 0: 5-6',
    'compressed decoder 0: 6-6',
    'scoreboard 2: 8-9',
  ]);
});
