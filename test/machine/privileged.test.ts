import { describe, expect, test } from 'vitest';
import { CSR_BY_NAME, CSRS } from '../../server/src/isa/csrs';
import { RetiredBatch } from '../../server/src/machine/batch';
import { causeName } from '../../server/src/machine/privileged/cause-names';
import { findCsr } from '../../server/src/machine/privileged/csr-file';
import { EXIT } from '../support/programs';
import { batchesOf, run, start, TIERS } from './support/run';

const csr = (name: string) => CSR_BY_NAME.get(name)!.number;
const FINISH = `csrw mtvec, zero\n ${EXIT}`;
const handledBy = (label: string, mode = 'm') => `la t0, ${label}\n csrw ${mode}tvec, t0`;
const enter = (label: string, mode: number) =>
  `la t0, ${label}\n csrw mepc, t0\n li t0, ${mode} << 11\n csrw mstatus, t0\n mret`;
const armTimer = (time: number) =>
  `li t0, 0x2004000\n li t1, ${time}\n sw t1, 0(t0)\n li t0, 0x80\n csrw mie, t0`;

describe.each(TIERS)('$tier', ({ translateAfter }) => {
  test('the timer interrupts after exactly mtimecmp instructions', () => {
    const { machine, x, at } = start(
      `_start: ${handledBy('handler')}
               ${armTimer(10_001)}
               csrsi mstatus, 8
       spin:   addi s0, s0, 1
               j spin
       handler: rdinstret s1
               csrr s2, mcause
               ${FINISH}`,
      { translateAfter },
    );
    const traps = batchesOf(machine).flatMap(({ trap }) => trap ?? []);
    expect([x('s1'), x('s2')]).toEqual([10_001n, -(2n ** 31n) + 7n]);
    expect(traps).toMatchObject([{ handler: at('handler'), interrupt: true }]);
    expect(causeName(traps[0])).toBe('machine timer interrupt');
  });

  test('Sv32 follows a page table that is rewritten while its code is hot', () => {
    const { x, stop } = run(
      `_start: ${handledBy('handler')}
               la s0, leaves
               la t0, root
               srli t1, s0, 2
               ori t1, t1, 1
               sw t1, 0(t0)
               srli t0, t0, 12
               bseti t0, t0, 31
               csrw satp, t0
               la t0, first
       map:    srli t0, t0, 2
               ori t0, t0, 0x1b
               sw t0, 4(s0)             # address 0x1000, for user mode
               sfence.vma
               li s1, 500
               li t0, 0x1000
               csrw mepc, t0
               csrw mstatus, zero
               mret
       handler: addi s3, s3, 1
               la t0, second
               li t1, 1
               beq s3, t1, map
               lw s4, 4(s0)
               ${FINISH}
       .balign 4096
       first:  addi s2, s2, 1
               addi s1, s1, -1
               bnez s1, first
               ecall
       .balign 4096
       second: addi s2, s2, 1000
               addi s1, s1, -1
               bnez s1, second
               ecall
       .data
       .balign 4096
       root:   .space 4096
       leaves: .space 4096`,
      { translateAfter },
    );
    expect(stop?.reason).toBe('exit');
    expect(x('s2')).toBe(500_500n);
    expect(x('s4') & 0xc0n, 'accessed, not dirty').toBe(0x40n);
  });
});

test('wfi skips to the timer', () => {
  const { x } = run(`_start: ${armTimer(1_000_000_000)}\n wfi\n rdtime s0\n rdinstret s1\n ${EXIT}`);
  expect(x('s0')).toBe(1_000_000_000n);
  expect(x('s1')).toBeLessThan(20n);
});

test('a software interrupt goes to its own vector', () => {
  const { x, at } = run(`
    _start: ${handledBy('table + 1')}
            csrwi mie, 8
            csrsi mstatus, 8
            li t0, 0x2000000
            li t1, 1
            sw t1, 0(t0)
    after:  j after
    table:  .rept 3
            j table
            .endr
            csrr s0, mepc
            ${FINISH}`);
  expect(x('s0')).toBe(BigInt(at('after')));
});

test('a delegated trap goes to supervisor mode, and the rest to machine mode', () => {
  const { machine, at, x } = start(`
    _start: ${handledBy('machine')}
            ${handledBy('supervisor', 's')}
            li t0, 1 << 8
            csrw medeleg, t0
            ${enter('user', 0)}
    user:   ecall
    denied: csrr s1, sstatus
    supervisor: csrr t0, sepc
            addi t0, t0, 4
            csrw sepc, t0
            sret
    machine: csrr s0, mtval
            ${FINISH}`);
  expect(batchesOf(machine).flatMap(({ trap }) => trap ?? [])).toEqual([
    { pc: at('user'), handler: at('supervisor'), cause: 8, interrupt: false },
    { pc: at('denied'), handler: at('machine'), cause: 2, interrupt: false },
  ]);
  expect(x('s0')).toBe(0x100024f3n);
});

test('a trap after the limit waits for the next run', () => {
  const { machine, at } = start(`_start: ${handledBy('handler')}\n call: ecall\n handler: ${FINISH}`);
  machine.run(3);
  expect(machine.hart.pc).toBe(at('call'));
  // With a batch, a run ends at its first trap.
  machine.run(10, new RetiredBatch());
  expect([machine.hart.pc, machine.hart.instret]).toEqual([at('handler'), 3]);
});

test("RARS's user-level handler takes exceptions but not environment calls", () => {
  const { stop } = run(
    `        ${handledBy('handler', 'u')}
             csrrsi zero, ustatus, 1
             lw t0, 0(zero)
             ${EXIT}
    handler: csrr a0, ucause
             csrr t0, uepc
             addi t0, t0, 4
             csrw uepc, t0
             uret`,
    { dialect: 'rars' },
  );
  expect(stop).toEqual({ reason: 'exit', exitCode: 5 });
});

test('counters can be written and stopped', () => {
  const { x } = run(`
    _start: csrwi minstret, 20
            csrr s0, minstret
            csrwi mcountinhibit, 4
            csrr s1, minstret
            csrr s2, minstret
            ${EXIT}`);
  expect([x('s0'), x('s2') - x('s1')]).toEqual([20n, 0n]);
});

test('a debugger reaches the CSRs from any mode', () => {
  const { machine } = start(`_start: ${enter('user', 0)}\n user: j user`, { march: 'rv64g' });
  machine.run(20);
  const { hart } = machine;
  expect(hart.privilege).toBe('user');
  expect([hart.setCsr(csr('mscratch'), -1n), hart.getCsr(csr('mscratch'))]).toEqual([true, 2n ** 64n - 1n]);
  expect([hart.setCsr(csr('mhartid'), 1n), hart.getCsr(csr('cycleh'))]).toEqual([false, undefined]);
  const present = CSRS.filter(({ number }) => findCsr(number, 64));
  expect(present.filter(({ number }) => hart.getCsr(number) === undefined)).toEqual([]);
});
