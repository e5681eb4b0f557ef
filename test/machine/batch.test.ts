import { describe, expect, test } from 'vitest';
import { RetiredBatch } from '../../server/src/machine/batch';
import { describeInstruction } from '../../server/src/machine/describe';
import { Kind, SiteFlag } from '../../server/src/machine/sites';
import { EXIT } from '../support/programs';
import { batchesOf, run, start, TIERS } from './support/run';

const LOOP = `
  _start: li t0, 5000
  loop:   addi t1, t1, 1
  middle: addi t0, t0, -1
          bnez t0, loop
          ${EXIT}`;

describe.each(TIERS)('$tier', ({ translateAfter }) => {
  test('a run retires exactly its limit', () => {
    const { machine, x } = start(LOOP, { translateAfter });
    let total = 0;
    for (const limit of [2, 0, 1, 1000, 64, 7, 5001, 3]) {
      machine.run(limit);
      expect(machine.hart.instret).toBe((total += limit));
      expect(x('t1')).toBe(BigInt(Math.ceil((total - 2) / 3)));
    }
  });

  test('batches follow one another and hold every instruction', () => {
    const { machine, at } = start(LOOP, { translateAfter });
    const batches = batchesOf(machine);
    const pcs = batches.flatMap((batch) => batch.pcs);
    expect(pcs.length).toBe(2 + 3 * 5000 + 2);
    expect(pcs.slice(2, -2).every((pc, i) => pc === at('loop') + 4 * (i % 3))).toBe(true);
    expect(batches[2].first).toBe(batches[0].pcs.length + batches[1].pcs.length);
    expect(machine.sites.count).toBe(7);
  });

  test('a batch gives outcomes, addresses, targets and operand sizes', () => {
    const { machine, at } = start(
      `_start: li s0, 9
               la s1, datum
               li s2, -256
               li s3, 5
       again:  lw t0, 4(s1)
       divide: div t0, s2, s3
       wide:   divu t0, s2, s3
               jal leaf
       back:   addi s0, s0, -1
       branch: bnez s0, again
               ${EXIT}
       leaf:   ret
       .data
       datum:  .word 0, 0`,
      { translateAfter },
    );
    const [{ pcs, values }] = batchesOf(machine);
    const of = (label: string) => values.filter((_, i) => pcs[i] === at(label));
    expect(of('again')).toEqual(Array(9).fill(at('datum') + 4));
    expect(of('divide')).toEqual(Array(9).fill(8 + 128 + 256 * 3));
    expect(of('wide')).toEqual(Array(9).fill(32 + 256 * 3));
    expect(of('leaf')).toEqual(Array(9).fill(at('back')));
    expect(of('branch')).toEqual([1, 1, 1, 1, 1, 1, 1, 1, 0]);
  });

  test('a store into code takes effect, in a batch of its own', () => {
    const { machine, at, x } = start(
      `_start: li s0, 600
               la s1, patched
       again:  li t0, 300
               bne s0, t0, patched
               lw t1, replacement
       store:  sw t1, 0(s1)
       patched: addi s2, s2, 1
               addi s0, s0, -1
               bnez s0, again
               ${EXIT}
       replacement: xori s3, s3, 1`,
      { translateAfter },
    );
    const batches = batchesOf(machine);
    expect(x('s2')).toBe(300n);
    expect(batches.find(({ pcs }) => pcs.includes(at('store')))!.pcs).toHaveLength(1);
    expect(machine.sites.rd[machine.sites.find(at('patched'))]).toBe(19);
  });

  test('code that rewrites itself on every trip stays right', () => {
    const { x } = run(
      `_start: li s0, 1000
               la s1, patched
               li s3, 1 << 20
       patched: addi s2, s2, 0
               lw t0, 0(s1)
               add t0, t0, s3
               sw t0, 0(s1)
               addi s0, s0, -1
               bnez s0, patched
               ${EXIT}`,
      { translateAfter },
    );
    expect(x('s2')).toBe((999n * 1000n) / 2n);
  });
});

test('the counters that a program reads have seen every earlier instruction', () => {
  const { machine, x } = start(
    `_start: nop\n nop\n rdcycle s0\n nop\n csrr s1, hpmcounter3\n rdinstret s2\n ${EXIT}`,
  );
  const counters = (machine.counters = { cycles: 0, mispredicts: 0 });
  const batch = new RetiredBatch();
  while (!machine.stop) {
    machine.run(Infinity, batch);
    counters.cycles += 10 * batch.count;
    counters.mispredicts += 2 * batch.count;
  }
  expect([x('s0'), x('s1'), x('s2')]).toEqual([20n, 8n, 5n]);
});

test('an ending is noticed straight after the last instruction', () => {
  const { machine } = start('li a0, 1\n li a0, 2', { dialect: 'venus' });
  machine.run(2);
  expect(machine.stop).toEqual({ reason: 'exit', exitCode: 2 });
});

test('only the stub of a supplied function is marked as library code', () => {
  const { machine, program } = run('.globl main\nmain: li a0, 10\n tail putchar');
  const { sites } = machine;
  const marked = [...sites.pc.subarray(0, sites.count)].filter(
    (_, site) => sites.flags[site] & SiteFlag.Library,
  );
  expect(marked).toEqual([program.imports[0].address, program.imports[0].address + 4]);
});

const { Indirect, Push, Pop } = SiteFlag;
test.each([
  ['jal ra', 0x008000ef, Kind.Call, Push],
  ['jal a0', 0x0080056f, Kind.Jump, 0],
  ['ret', 0x00008067, Kind.Return, Indirect | Pop],
  ['jr t0', 0x00028067, Kind.Return, Indirect | Pop],
  ['jr a0', 0x00050067, Kind.Indirect, Indirect],
  ['jalr ra, ra', 0x000080e7, Kind.Call, Indirect | Push],
  ['jalr ra, t0', 0x000280e7, Kind.Return, Indirect | Push | Pop],
  ['c.beqz', 0xc501, Kind.Conditional, 0],
  ['an illegal word', 0xffffffff, Kind.None, 0],
])("%s follows the manual's hints", (_, bits, kind, flags) => {
  expect(describeInstruction(bits, 0x100, 32)).toMatchObject({ kind, flags });
});
