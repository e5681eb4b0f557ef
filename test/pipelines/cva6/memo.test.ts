import fc from 'fast-check';
import { expect, test } from 'vitest';
import { longPrograms, predictorSetups } from '../programs';
import { EXIT, record } from '../support';

// While flights are recorded, the core times every instruction itself. Otherwise it reuses earlier timings.
const UNRECORDED = { from: Infinity };

const setups = fc
  .tuple(
    fc.oneof(fc.constant({}), predictorSetups),
    fc.constantFrom('rv32imfd_zicsr', 'rv64imfdc_zicsr'),
    fc.constantFrom('cva6', 'cva6', 'cva6(queue=2, targets=1, scoreboard=3, stores=2, commits=1)'),
  )
  .map(([predictors, march, pipeline]) => ({ ...predictors, march, pipeline }));

test('reused timings give the same report, and leave the core in the same state', () => {
  fc.assert(
    fc.property(longPrograms, setups, fc.integer({ min: 20, max: 500 }), (source, setup, cut) => {
      const timed = record(source, setup);
      const reused = record(source, setup, { cuts: [cut], from: timed.retired.length - 30 });
      expect(reused.report).toEqual(timed.report);
      expect(reused.flights).toEqual(timed.flights.slice(-reused.flights.length));
    }),
    { seed: 1, numRuns: 80 },
  );
});

test.each([
  ['right', 'nop', 'mul t4, t4, t4'],
  ['wrong', 'jr t3', 'ret'],
])('timings are not reused once code on the %s path has changed', (_, before, patched) => {
  // With no BTB, fetch always runs on past a `jr`, where a `ret` pops the RAS until it is patched.
  const source = `
    _start: li s0, 400; lw t1, model; la t0, patch
    loop:   jal callee
            addi s0, s0, -1; li t2, 200; bne s0, t2, 2f
            sw t1, 0(t0)
    2:      bnez s0, loop
            ${EXIT}
    callee: la t3, 1f
            ${before}
    patch:  ${patched}
    1:      addi t4, t4, 1
            ret
    model:  nop`;
  const setup = { preset: 'cva6', march: 'rv64im', btb: 'none' };
  expect(record(source, setup, UNRECORDED).report).toEqual(record(source, setup).report);
});

test('a region that starts late counts the same', () => {
  const source = `
    _start: li s0, 3000
    warm:   jal callee; addi s0, s0, -1; bnez s0, warm
    begin:  li s0, 3000
    timed:  jal callee; addi s0, s0, -1; bnez s0, timed
    end:    ${EXIT}
    callee: mul a0, a0, a0; addi a0, a0, 1; ret`;
  const setup = { preset: 'cva6', from: 'begin', to: 'end' };
  expect(record(source, setup, UNRECORDED).report).toEqual(record(source, setup).report);
});
