import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { reportOf } from '../../../server/src/analysis/report/reporting';
import { findCauses } from '../../../server/src/analysis/causes/finder';
import { Simulation } from '../../../server/src/analysis/run/simulation';
import { Navigator, STRIDES } from '../../../server/src/analysis/timeline/navigator';
import { observe } from '../../../server/src/analysis/views/moment';
import { complete } from '../../../server/src/analysis/timeline/timeline';
import { findSymbol } from '../../../server/src/program/program';
import { nodeModules } from '../../../server/src/host/modules';
import { CSRS } from '../../../server/src/isa/csrs';
import { PRESETS } from '../../../server/src/pipelines/presets';
import { PIPELINES } from '../../../server/src/pipelines/registry';
import type { Flight } from '../../../server/src/pipelines/record';
import { PREDICTORS } from '../../../server/src/predictors/registry';
import { jobOf, memoryFiles, type Setup } from '../../support/run';

/** Input, output, memory, floats, the cycle counter, recursion, an indirect jump and branches on data. */
const PROGRAM = `
        .data
table:  .space 256
cases:  .word even, odd
        .text
_start: li   s0, 1
        li   s1, 250
        la   s2, table
trip:   li   a0, 0
        addi a1, s2, 255
        li   a2, 1
        li   a7, 63
        ecall
        lbu  t0, 255(s2)
        li   t1, 1103515245
        mul  s0, s0, t1
        add  s0, s0, t0
        srli t0, s0, 16
        andi t1, t0, 0xf8
        add  t1, t1, s2
        rdcycle t2
        sw   t2, 0(t1)
        fcvt.s.w ft0, t0
        fadd.s fs0, fs0, ft0
        andi t1, t0, 4
        la   t2, cases
        add  t2, t2, t1
        lw   t2, 0(t2)
        jr   t2
even:   li   a0, 1
        li   a7, 64
        ecall
odd:    andi a0, t0, 11
        jal  down
        addi s1, s1, -1
        bnez s1, trip
        li   a7, 93
        ecall

down:   beqz a0, 1f
        addi sp, sp, -16
        sw   ra, 0(sp)
        addi a0, a0, -1
        jal  down
        lw   ra, 0(sp)
        addi sp, sp, 16
1:      ret
`;
const INPUT = 'the quick brown fox jumps over the lazy dog. '.repeat(6);
const CUSTOM = { 'mine.ts': readFileSync('examples/custom/my-predictor.ts', 'utf8') };

const predictors = PREDICTORS.definitions.map(({ name }) =>
  name === 'custom' ? 'custom(path=mine.ts)' : name,
);
const MODELS: Setup[] = [
  ...PIPELINES.definitions.flatMap(({ name: pipeline }) =>
    predictors.map((predictor) => ({ pipeline, predictor })),
  ),
  ...PRESETS.map(({ name }) => ({ preset: name })),
  { predictor: 'tournament', update: 'execute', history: 'retired', ras: 'ras(depth=4, counters=true)' },
  { predictor: 'gshare', update: 'commit', from: 'odd', march: 'rv32gc' },
];

const MOVE = fc.oneof(
  fc.record({ position: fc.noBias(fc.nat(22_000)) }),
  fc.record({ cycle: fc.noBias(fc.nat(22_000)) }),
  fc.record({ stride: fc.constantFrom(...STRIDES), direction: fc.constantFrom('forward', 'backward') }),
);

test.each(MODELS.map((model, seed) => [JSON.stringify(model), model, seed] as const))(
  'any walk ends in the state of a straight run: %s',
  (_, model, seed) => {
    const job = jobOf(PROGRAM, { ...model, input: INPUT, modules: nodeModules(memoryFiles(CUSTOM)) });
    const walk = fc.property(
      fc.array(MOVE, { minLength: 5, maxLength: 8 }),
      fc.boolean(),
      (moves, thinned) => {
        const maxBytes = thinned ? 1 : undefined;
        const navigator = new Navigator(job, { breakpoints: () => [], log: () => {}, maxBytes });
        for (const move of moves) {
          if ('position' in move) complete(navigator.goToPosition(move.position));
          else if ('cycle' in move) complete(navigator.goToCycle(move.cycle));
          else complete(navigator.step(move.stride, move.direction));
        }
        const { timeline } = navigator;
        observe(navigator, timeline.step - 1, 0);
        const straight = new Simulation(job, { observer: findCauses });
        straight.advance(timeline.position);
        expect(stateOf(timeline.simulation)).toEqual(stateOf(straight));
      },
    );
    fc.assert(walk, { seed, numRuns: Number(process.env.WALKS ?? 1) });
  },
);

/** All that shows now, and then how the run goes on, which hidden state would change. */
function stateOf(simulation: Simulation) {
  const { hart } = simulation.machine;
  const { pipeline } = simulation.probe;
  const registers = Array.from({ length: 32 }, (_, i) => [hart.getX(i), hart.getF(i)]);
  const table = findSymbol(simulation.job.program, 'table')!.value;
  const now = {
    pc: hart.pc,
    registers,
    csrs: CSRS.map(({ number }) => hart.getCsr(number)).join(),
    memory: [hart.read(table, 256).join(), hart.read(hart.getAddress(2) - 256, 256).join()],
    tables: pipeline.tables.map((table) =>
      Array.from({ length: table.size }, (_, i) => table.value(i)).join(),
    ),
    output: simulation.output.stdout.text(),
  };
  const flights: Flight[] = [];
  pipeline.recorder = { flight: (flight) => flights.push(flight) };
  simulation.advance(200);
  simulation.finish();
  return { now, flights: JSON.stringify(flights), report: reportOf(simulation) };
}
