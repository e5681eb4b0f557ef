import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EXIT } from '../support/programs';
import type { Setup } from '../support/run';
import { longPrograms, predictorSetups } from './programs';
import { record } from './support';

// While flights are recorded, a pipeline moves every instruction through its stages. Otherwise the classic ones
// hop from transfer to transfer, and CVA6 reuses earlier timings.

const cva6Setups = fc
  .tuple(
    fc.oneof(fc.constant({}), predictorSetups),
    fc.constantFrom('cva6', 'cva6', 'cva6(queue=2, targets=1, scoreboard=3, stores=2, commits=1)'),
  )
  .map(([predictors, pipeline]) => ({ ...predictors, pipeline }));

const classicSetups = fc
  .tuple(predictorSetups, fc.constantFrom('classic4', 'classic5', 'classic5(resolve=memory, front=2)'))
  .map(([setup, pipeline]) => ({
    ...setup,
    pipeline,
    update: 'immediate',
    history: 'speculative',
  }));

test.each<[string, fc.Arbitrary<Setup>, number]>([
  ['the classic pipelines', classicSetups, 60],
  ['CVA6', cva6Setups, 100],
])('the fast way of %s gives the same report, and ends in the same state', (_, setups, numRuns) => {
  fc.assert(
    fc.property(longPrograms, setups, fc.integer({ min: 20, max: 500 }), (source, setup, cut) => {
      const timed = record(source, setup);
      const reused = record(source, setup, { cuts: [cut], from: timed.retired.length - 30 });
      expect(reused.report).toEqual(timed.report);
      expect(reused.flights).toEqual(timed.flights.slice(-reused.flights.length));
    }),
    { seed: 1, numRuns },
  );
});

test.each([
  ['right', 'nop', 'mul t4, t4, t4'],
  ['wrong', 'jr t3', 'ret'],
])("CVA6's timings are not reused once code on the %s path has changed", (_, before, patched) => {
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
    1:      addi t4, t4, 1; ${'nop; '.repeat(8)}
            ret
    model:  nop`;
  const setup = { preset: 'cva6', march: 'rv64im', btb: 'none' };
  const report = (from: number) => record(source, setup, { from, cuts: [500] }).report;
  expect(report(Infinity)).toEqual(report(0));
});

test.each([
  ['a division', 'fdiv.d fa0, fs0, fs1', 'fdiv.s fa1, fs0, fs1'],
  ['a result waiting for its port', 'fadd.d fa0, fs0, fs1', 'fmv.d fa1, fs0; fmv.d fa2, fs0'],
])("CVA6's reused timings carry %s in the FPU across a branch", (_, before, after) => {
  const source = `
    _start: li s0, 300
    loop:   mul t0, s0, s0; andi t1, t0, 24
            ${before}
            beqz t1, 1f
            ${after}
    1:      addi s0, s0, -1; bnez s0, loop
            ${EXIT}`;
  const report = (from: number) => record(source, { preset: 'cva6' }, { from, cuts: [100] }).report;
  expect(report(Infinity)).toEqual(report(0));
});

test.each(['classic5', 'cva6'])('a region that starts late counts the same on %s', (pipeline) => {
  const source = `
    _start: li s0, 1000
    warm:   jal callee; addi s0, s0, -1; bnez s0, warm
    begin:  li s0, 1500
    timed:  jal callee; addi s0, s0, -1; bnez s0, timed
    end:    ${EXIT}
    callee: mul a0, a0, a0; addi a0, a0, 1; ret`;
  const setup = { pipeline, from: 'begin', to: 'end' };
  expect(record(source, setup, { from: Infinity }).report).toEqual(record(source, setup).report);
});
