import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CSRS } from '../../server/src/isa/csrs';
import { EXIT } from '../support/programs';
import { start, TIERS } from './support/run';

/** Scatters stores over 2 MiB, which moves the arena, and now and then changes its own code and a CSR. */
const SCATTER = `
  _start: la s0, heap
          la s3, patched
          li s1, 1
          li s2, 0x1ffffc
          li s4, 1664525
  again:  mul s1, s1, s4
  patched: addi s1, s1, 1
          srli t0, s1, 9
          and t0, t0, s2
          add t0, t0, s0
          lw t1, 0(t0)
          add t1, t1, s1
          sw t1, 0(t0)
          fcvt.s.w ft0, t1
          fadd.s fs0, fs0, ft0
          srli t2, s1, 23
          bnez t2, again
          csrw mscratch, s1
          srli t2, s1, 8
          andi t2, t2, 0x7f
          sb t2, 3(s3)
          j again
  .bss
  heap:   .space 0x200000`;

function summary({ machine, at }: ReturnType<typeof start>) {
  const { hart } = machine;
  const registers = Array.from({ length: 32 }, (_, i) => [hart.getX(i), hart.getF(i)]);
  const memory = new Int32Array(hart.read(at('heap'), 0x200000).buffer);
  let digest = 0;
  for (let i = 0; i < memory.length; i++) digest = (Math.imul(digest, 31) + memory[i]) | 0;
  const csrs = CSRS.map(({ number }) => hart.getCsr(number)).join();
  return { pc: hart.pc, registers, csrs, digest, bytes: machine.memoryBytes };
}

describe.each(TIERS)('$tier', ({ translateAfter }) => {
  test('any walk among saved states ends where a straight run does', () => {
    const steps = fc.array(fc.record({ length: fc.nat(9000), goTo: fc.nat() }), {
      minLength: 6,
      maxLength: 10,
    });
    const property = fc.property(steps, (walk) => {
      const walker = start(SCATTER, { translateAfter });
      const saved = [walker.machine.saveState()];
      for (const { length, goTo } of walk) {
        walker.machine.run(length);
        saved.push(walker.machine.saveState());
        walker.machine.run(length % 500);
        saved[saved.length - 1 - (goTo % 2) * (goTo % saved.length)].restore();
      }
      walker.machine.run(1000);
      const straight = start(SCATTER, { translateAfter: Infinity });
      straight.machine.run(walker.machine.hart.instret);
      expect(summary(walker)).toEqual(summary(straight));
    });
    fc.assert(property, { seed: 1, numRuns: 8, endOnFailure: true });
  });
});

test('a save holds only the pages written since the one before', () => {
  const { machine } = start(SCATTER);
  machine.run(100_000);
  expect(machine.saveState().bytes).toBeGreaterThan(2 << 20);
  machine.run(12);
  expect(machine.saveState().bytes).toBeLessThan(32 << 10);
});

test('a restore takes back the stop and an edit of code, and keeps the sites', () => {
  const { machine, at } = start(`_start: li a0, 1\n ${EXIT}`);
  const saved = machine.saveState();
  const exitCode = () => (machine.run(10), machine.stop?.reason === 'exit' && machine.stop.exitCode);
  expect(exitCode()).toBe(1);
  saved.restore();
  machine.hart.write(at('_start') + 2, Uint8Array.of(0x70));
  expect(exitCode()).toBe(7);
  saved.restore();
  expect(exitCode()).toBe(1);
  expect([machine.sites.count, machine.sites.find(at('_start'))]).toEqual([3, 0]);
});
