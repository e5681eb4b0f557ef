import { describe, expect, test } from 'vitest';
import { EXIT } from '../../support/programs';
import { record } from '../support';

describe.each([
  ['stage by stage', 0],
  ['from transfer to transfer', Infinity],
])('timed %s', (_, from) => {
  test.each([
    ['flw fa0, 0(s0); fmadd.s fa1, fa0, fs1, fs2', 1],
    ['flw fa0, 0(s0); fmadd.s fa1, fs0, fa0, fs2', 1],
    ['flw fa0, 0(s0); fmadd.s fa1, fs0, fs1, fa0', 1],
    ['flw fa0, 0(s0); fmadd.s fa0, fs0, fs1, fs2', 0],
    ['flw fa0, 0(s0); addi a1, a0, 1', 0],
    ['lw a0, 0(s0); sw a0, 4(s0)', 1],
    ['lw a0, 0(s0); nop; addi a1, a0, 1', 0],
    ['lw zero, 0(s0); addi a1, zero, 1', 0],
    ['amoadd.w a0, s1, (s0); addi a1, a0, 1', 1],
  ])('%s has %i load-use stalls', (body, stalls) => {
    const source = `_start: la s0, data; li s1, 100
      loop: ${body}; addi s1, s1, -1; bnez s1, loop
            ${EXIT}\n .data\n data: .zero 8`;
    const { report } = record(source, {}, { from });
    expect(report.breakdown!.loadUse ?? 0).toBe(100 * stalls);
    // The loop's branch is missed twice at the start and once at the end.
    expect(report.cycles).toBe(report.instructions! + 4 + 100 * stalls + 2 * 3);
  });
});

test('without forwarding, only a wait for a load counts as load-use', () => {
  const source = `_start: lw a0, -4(sp); addi a1, a0, 1; nop; addi a2, a1, 1\n ${EXIT}`;
  const { breakdown } = record(source, { pipeline: 'classic5(forwarding=false)' }).report;
  expect(breakdown).toEqual({ useful: 6, fill: 4, loadUse: 2, raw: 1 });
});
