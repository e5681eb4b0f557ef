import { describe, expect, test } from 'vitest';
import { debugSource } from '../dap/debugging';
import { project } from '../support/cli';
import { analyzeSource } from '../support/run';
import { batchesOf, run, start, TIERS } from './support/run';

const ADVANCE = 'csrr t6, mepc\n addi t6, t6, 4\n csrw mepc, t6\n';
const LEAVE = 'csrw mtvec, zero\n li a0, 0\n li a7, 93\n ecall\n';
const COUNT = 'la t0, count\n lw t1, (t0)\n addi t1, t1, 1\n sw t1, (t0)\n';
const SAVING = (body: string) =>
  `csrrw sp, mscratch, sp\n sw t0, (sp)\n sw t1, 4(sp)\n ${body} lw t0, (sp)\n lw t1, 4(sp)\n csrrw sp, mscratch, sp\n`;
const PRINT = 'li t2, 0xffff0000\n 1: lw t3, 8(t2)\n beqz t3, 1b\n li t3, 33\n sw t3, 12(t2)\n';
const TIMER = (ticks: number) =>
  `li t0, 0x2004000\n li t1, ${ticks}\n sw t1, (t0)\n li t0, 0x80\n csrw mie, t0\n csrsi mstatus, 8\n`;

const program = (trap: string, handler: string, setUp = '') => `.data\ncount: .word 0\nframe: .space 8\n.text
  _start: la t0, handler\n csrw mtvec, t0\n la t0, frame\n csrw mscratch, t0\n ${setUp}
  here: ${trap}\n ${LEAVE}
  handler: ${handler}
  back: mret`;

describe.each(TIERS)('$tier', ({ translateAfter }) => {
  test.each([
    ['ecall', ''],
    ['ebreak', SAVING(COUNT)],
    ['.word -1', 'csrr t0, mcause\n bltz t0, back\n addi s0, s0, 1'],
    ['lw a0, (zero)', `csrr s1, mcycle\n${PRINT}`],
    ['amoadd.w a0, a0, (s2)', 'csrr t0, mepc\n addi t0, t0, 4', 'addi s2, t0, 1'],
    ['ecall', 'csrr t0, mepc\n csrw mepc, t0\n li a0, 33\n call putchar'],
  ])('%s is not retried for ever by %j', (trap, handler, setUp = '') => {
    const { stop, at, machine } = run(program(trap, handler, setUp), { translateAfter });
    const message = expect.stringContaining('without advancing mepc');
    expect(stop).toMatchObject({ reason: 'fault', pc: at('back'), message, related: { pc: at('here') } });
    expect(machine.hart.instret).toBeLessThan(200);
  });

  test.each([
    ['never pops its stack', 'addi sp, sp, -16\n sw ra, (sp)'],
    [
      'keeps a ring of causes',
      'andi t1, s0, 4\n la t0, frame\n add t0, t0, t1\n sw s0, (t0)\n addi s0, s0, 4',
    ],
    ['delays', 'li t0, 20000\n 1: addi t0, t0, -1\n bnez t0, 1b'],
  ])('a handler that %s is named', (_, handler) => {
    const { stop, at } = run(program('ecall', handler), { translateAfter });
    expect(stop).toMatchObject({ reason: 'fault', pc: at('back'), related: { pc: at('here') } });
  });

  test.each([
    ['makes a call of its own', 'addi sp, sp, -16\n sw ra, (sp)\n inner: ecall', 'inner'],
    ['jumps back', 'csrr t0, mepc\n jr t0', 'here'],
  ])('so is one that %s', (_, handler, label) => {
    const { stop, at } = run(program('ecall', handler), { translateAfter });
    const message = expect.stringContaining('never reaches mret');
    expect(stop).toMatchObject({ reason: 'fault', pc: at(label), message });
  });

  const unless = (branch: string) => `${branch}, back\n${ADVANCE}`;
  test.each([
    ['a count in a register', 'ecall', `addi s0, s0, 1\n li t0, 9000\n ${unless('blt s0, t0')}`],
    ['a count in memory', 'ebreak', `${SAVING(`${COUNT} srli s0, t1, 13\n`)} ${unless('beqz s0')}`],
    [
      'a count in a CSR',
      'ecall',
      `mv t1, s0\n csrr s0, mscratch\n addi t0, s0, 1\n csrw mscratch, t0\n srli s0, s0, 9\n ${unless('beqz t1')}`,
      'csrw mscratch, zero',
    ],
    [
      'a count without a branch',
      'ecall',
      'addi s0, s0, 1\n srli t0, s0, 9\n slli t0, t0, 2\n csrr t1, mepc\n add t1, t1, t0\n csrw mepc, t1',
    ],
    ['an address that is mended late', 'lw a0, (s2)', 'addi s0, s0, 1\n srli t0, s0, 9\n mul s2, t0, sp'],
    ['a wait for the clock', 'ecall', `rdtime t0\n srli t0, t0, 14\n ${unless('beqz t0')}`],
    [
      'a wait for an interrupt',
      'ecall',
      `csrr t0, mcause\n bgez t0, back\n csrw mie, zero\n${ADVANCE}`,
      TIMER(50_000),
    ],
    [
      'a wait for the timer to be pending',
      'ecall',
      `csrr t0, mip\n ${unless('beqz t0')}`,
      `${TIMER(5000)} csrw mie, zero`,
    ],
    ['input that repeats itself', 'ecall', `call getchar\n ${unless('bgez a0')}`],
    [
      'resuming by a jump',
      'ecall\n addi s0, s0, -1\n bnez s0, here',
      'csrr t0, mepc\n jr 4(t0)',
      'li s0, 9000',
    ],
    ['calls in a row', 'ecall\n ecall\n addi s0, s0, -1\n bnez s0, here', ADVANCE, 'li s0, 100'],
  ])('%s is no such mistake', (_, trap, handler, setUp = '') => {
    const { stop } = run(program(trap, handler, setUp), { translateAfter, input: 'a'.repeat(50) });
    expect(stop).toEqual({ reason: 'exit', exitCode: 0 });
  });
});

test('sepc and uepc are named', () => {
  const toUser =
    'la t0, inner\n csrw stvec, t0\n li t0, 0x100\n csrw medeleg, t0\n la t0, here\n csrw mepc, t0\n mret';
  const supervised = `${program('ecall', ADVANCE, toUser)}\ninner: ecall\n sret`;
  expect(run(supervised).stop).toMatchObject({ message: expect.stringContaining('sepc before sret') });
  const rars = 'la t0, handler\ncsrw t0, 5\ncsrsi 0, 1\nlw t0, 1(sp)\nhandler: li a7, 1\necall\nuret';
  expect(analyzeSource(rars, { dialect: 'rars' }).diagnostics).toMatchObject([
    { severity: 'error', line: 7, message: expect.stringContaining('uepc'), related: [{ line: 4 }] },
  ]);
});

test('the stop comes at the same place however the run is cut, saved and restored', () => {
  const source = program('ecall', SAVING(COUNT));
  const { instret } = run(source).machine.hart;
  const { machine } = start(source);
  const states = [];
  for (; !machine.stop; machine.run(1)) states.push(machine.saveState());
  for (const state of states.reverse()) {
    state.restore();
    batchesOf(machine, 7);
    expect(machine.hart.instret).toBe(instret);
  }
});

test('retries that may yet end are named when the run meets its budget', () => {
  const source = program('ecall', 'addi s0, s0, 1\n beqz s0, back');
  const line = source.split('\n').length;
  expect(analyzeSource(source, { dialect: 'gnu', maxInstructions: 9000 }).diagnostics).toMatchObject([
    { severity: 'warning', line, message: expect.stringMatching(/budget.*without advancing mepc/) },
  ]);
});

test('a handler that prints its count digit by digit is stopped by what it prints', () => {
  const digits =
    'mv s1, s0\n 1: andi a0, s1, 7\n addi a0, a0, 48\n call putchar\n srli s1, s1, 3\n bnez s1, 1b';
  const { stop, at } = run(program('ecall', `addi s0, s0, 1\n${digits}`));
  // The numbers below 8^5 have 159,159 digits, and 60,855 more of six digits pass 512 KiB.
  const message = expect.stringContaining('without advancing mepc, and has done so 93,622 times');
  expect(stop).toMatchObject({ reason: 'limit', pc: at('back'), message });
});

test('a timer that only ticks does not hide the mistake', () => {
  const tick = 'li t0, 0x2004000\n lw t1, (t0)\n addi t1, t1, 2000\n sw t1, (t0)\n';
  const { stop, at } = run(program('ecall', `csrr t0, mcause\n bgez t0, back\n${tick}`, TIMER(2000)));
  expect(stop).toMatchObject({ reason: 'fault', pc: at('back') });
});

test('the command line and the debugger name the handler', async () => {
  const source = program('ecall', 'nop');
  const { status, stderr } = project({ 'main.s': source }).hunch('run main.s');
  expect([status, stderr]).toEqual([
    125,
    expect.stringMatching(`^main.s:${source.split('\n').length}:.*mepc`),
  ]);
  const client = await debugSource(source);
  expect(await client.move('continue')).toMatchObject({
    reason: 'exception',
    text: expect.stringContaining('mepc'),
  });
  expect(await client.here()).toBe('back: mret');
});
