import { expect, test } from 'vitest';
import { outcome } from './support';

const echo = (base: string) => `li s0, ${base}
wait: lw t0, 0(s0)
  andi t0, t0, 1
  beq t0, zero, wait
  lw t1, 4(s0)
  sw t1, 12(s0)
  j wait`;

test.each([
  ['rars', '0xffff0000', 'rv32i'],
  ['qtrvsim', '0xffffc000', 'rv32i'],
  ['qtrvsim', '-0x4000', 'rv64i'],
])('the %s console at %s echoes, then waits for input', (dialect, base, march) => {
  expect(outcome(echo(base), { dialect, march, input: 'hi' })).toMatchObject({
    stdout: 'hi',
    reason: 'input',
    line: 2,
  });
});

test("the virt board's UART and finisher", () => {
  const source = `_start: li s0, 0x10000000
    li t0, 0x80
    sb t0, 3(s0)
    sb t0, 0(s0)      # a divisor, which is not printed
    sb zero, 3(s0)
  wait: lbu t0, 5(s0)
    andi t0, t0, 1
    beqz t0, wait
    lbu t1, 0(s0)
    sb t1, 0(s0)
    li sp, 0x80100000
    sw t1, 0(sp)
    li t0, 0x100000
    li t1, 0x73333
    sw t1, 0(t0)`;
  expect(outcome(source, { dialect: 'gnu', input: 'x' })).toMatchObject({ stdout: 'x', exitCode: 7 });
});

const withTohost = (code: string) => `_start: la s0, tohost\n${code}\nspin: j spin
  .data\ntohost: .dword 0\nfromhost: .dword 0\nrequest: .dword 64, 1, 0, 2\ntext: .ascii "ok"`;
const FINISH = 'li t0, 7\nsw t0, 0(s0)';

test.each([
  ['the low half alone', FINISH, ''],
  [
    'a character, low half first',
    `li t0, 'a'\nli t1, 0x01010000\nsw t0, 0(s0)\nsw t1, 4(s0)\n${FINISH}`,
    'a',
  ],
  [
    'a character, high half first',
    `li t0, 'a'\nli t1, 0x01010000\nsw t1, 4(s0)\nsw t0, 0(s0)\n${FINISH}`,
    'a',
  ],
  [
    'a system call',
    `la t0, request\nla t1, text\nsw t1, 16(t0)\nsw t0, 0(s0)\nsw zero, 4(s0)\n1: lw t0, 8(s0)\nbeqz t0, 1b\n${FINISH}`,
    'ok',
  ],
])('tohost takes %s', (_, code, stdout) => {
  expect(outcome(withTohost(code), { dialect: 'gnu' })).toMatchObject({ stdout, exitCode: 3 });
});

test('semihosting prints and exits', () => {
  const call = (operation: number, parameter: string) =>
    `li a0, ${operation}\nla a1, ${parameter}\nslli zero, zero, 0x1f\nebreak\nsrai zero, zero, 7\n`;
  const source = `_start: ${call(4, 'text')}${call(0x20, 'status')}.data\nstatus: .word 0x20026, 9\ntext: .string "hi"`;
  expect(outcome(source, { dialect: 'gnu' })).toMatchObject({ stdout: 'hi', exitCode: 9 });
});
