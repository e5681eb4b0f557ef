import { describe, expect, test } from 'vitest';
import { MemoryFault } from '../../server/src/machine/environment';
import { EXIT } from '../support/programs';
import { run, start, TIERS } from './support/run';

test.each([
  [
    'here: lw a0, 0(zero)',
    'cannot load from 0x00000000: there is no memory at that address (a null pointer?)',
  ],
  ['li t0, 0x50000000\n here: sb a0, 3(t0)', 'cannot store to 0x50000003'],
  ['li t0, 0xdeadbeefdeadbee1\n here: ld a0, 0(t0)', 'cannot load from 0xdeadbeefdeadbee1'],
  ['li t0, 0x50000000\n here: jr t1', 'jumped to 0x00000000, where there is no code'],
  ['sext.w t1, t1\n li t1, 0x7654321012345672\n here: jr t1', 'jumped to 0x7654321012345672'],
  ['li ra, 0\n here: ret', 'returned to 0x00000000'],
  ['addi t1, sp, -2048\n here: jr t1', 'where there is no code'],
  ['here: .word 0xffffffff', '0xffffffff is not an RV32 instruction'],
  ['here: csrw cycle, a0', 'cycle is read-only'],
  ['here: csrr a0, 0x7c0', 'there is no CSR 0x7c0'],
  ['csrw mstatus, zero\n here: fadd.s fa0, fa0, fa0', 'floating point is switched off'],
  ['fsrmi 5\n here: fadd.s fa0, fa0, fa0', '5 is not a rounding mode'],
  ['addi t0, sp, -2\n here: amoadd.w a0, a0, (t0)', 'misaligned store of 4 bytes'],
  ['here: sw ra, -4(sp)\n addi sp, sp, -2048\n j here', 'the stack has overflowed'],
  ['la t0, here\n csrw mtvec, t0\n ecall\n here: ebreak', 'the trap handler itself traps'],
  ['li t0, 0x50000000\n here: csrw mtvec, t0\n ecall', 'the trap handler itself traps'],
])('%j faults', (source, message) => {
  const { stop, at } = run(`_start: ${source}\n ${EXIT}`);
  expect(stop).toEqual({ reason: 'fault', pc: at('here'), message: expect.stringContaining(message) });
});

test('an exit call that went to the handler is explained', () => {
  const { stop } = run(`skip: csrr t0, mepc\n addi t0, t0, 4\n csrw mepc, t0\n mret
    _start: la t0, skip\n csrw mtvec, t0\n ${EXIT}`);
  expect(stop).toMatchObject({ reason: 'fault', message: expect.stringContaining('set mtvec to 0') });
});

describe.each(TIERS)('$tier', ({ translateAfter }) => {
  test('a jump that goes wild after many good ones gets the blame', () => {
    const { stop, at, machine } = run(
      `_start: li s0, 500
       again:  addi s0, s0, -1
               la t1, again
               czero.eqz t1, t1, s0
       here:   jr t1`,
      { translateAfter },
    );
    expect(stop).toMatchObject({ reason: 'fault', pc: at('here') });
    expect(machine.hart.instret).toBe(1 + 5 * 500);
  });

  test("a double needs only a word's alignment in RARS", () => {
    const loop = (offset: number) =>
      `li s0, 100\n again: fsd fa0, ${offset}(sp)\n addi s0, s0, -1\n bnez s0, again\n ${EXIT}`;
    const stopOf = (offset: number) => run(loop(offset), { dialect: 'rars', translateAfter }).stop;
    expect(stopOf(-8)).toMatchObject({ reason: 'exit' });
    expect(stopOf(-10)).toMatchObject({
      message: expect.stringContaining('0x7fffeff2 is not a multiple of 4'),
    });
  });

  test("RARS's misaligned load faults where others allow it", () => {
    const source = `
      .data
      words: .word 0x44332211, 0x88776655
      .text
      _start: li s0, 100
      again:  addi s0, s0, -1
              seqz t0, s0
              la t1, words
              add t1, t1, t0
              lw s1, 0(t1)
              bnez s0, again
              ${EXIT}`;
    const strict = run(source, { dialect: 'rars', translateAfter });
    expect(strict.stop).toMatchObject({
      message: expect.stringContaining('0x10010001 is not a multiple of 4'),
    });
    expect(run(source, { translateAfter }).x('s1')).toBe(0x55443322n);
  });

  test('a program that touches endless memory stops at the limit', () => {
    const source = '_start: li t0, 0x20000000\n li t1, 4096\n here: sw t0, 0(t0)\n add t0, t0, t1\n j here';
    const { stop, at, machine } = run(source, { dialect: 'ripes', maxMemory: 8 << 20, translateAfter });
    expect(stop).toEqual({ reason: 'fault', pc: at('here'), message: expect.stringContaining('its 8 MiB') });
    expect(machine.memoryBytes).toBe(8 << 20);
    expect([...machine.hart.read(0x20001000, 4)]).toEqual([0, 0x10, 0, 0x20]);
  });
});

test('a write from outside that would trap changes nothing', () => {
  const { machine, at } = start('_start: nop\n .data\n .balign 4096\n .space 4094\n last: .half 7');
  expect(() => machine.hart.read(0, 1)).toThrow(MemoryFault);
  expect(() => machine.hart.write(at('last'), new Uint8Array(1 << 24))).toThrow(MemoryFault);
  expect(machine.hart.read(at('last'), 1)[0]).toBe(7);
});
