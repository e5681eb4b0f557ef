import { expect, test } from 'vitest';
import { run, TIERS } from '../machine/support/run';
import { Workshop } from './toolchain';

/**
 * Tries a load, a store and a fetch through a leaf with each of the 256 values of its flags, in user and
 * supervisor mode and with each setting of SUM and MXR. It prints each trap's cause and the flags afterwards.
 */
function permissionMatrix(xlen: 32 | 64) {
  const [load, store] = xlen === 32 ? ['lw', 'sw'] : ['ld', 'sd'];
  const translation = xlen === 32 ? '1 << 31' : '8 << 60';
  return `
    .globl _start
    _start: la t0, handler
      csrw mtvec, t0
      li t0, -1
      csrw pmpaddr0, t0
      csrwi pmpcfg0, 0x1f
      li s0, 0x10000000            # the serial port
      la s1, root
      srli t0, s1, 12
      li t1, ${translation}
      or t0, t0, t1
      csrw satp, t0
      li s2, 0x80000000            # the first entry maps address 0 here, as one large page
      la s3, target
      sub s3, s3, s2
      li s4, 0                     # flags, then mode, SUM and MXR, then the access
    case: andi t0, s4, 0xff
      srli t1, s2, 2
      or t0, t0, t1
      ${store} t0, 0(s1)
      sfence.vma
      srli t0, s4, 8
      andi t1, t0, 1
      slli t1, t1, 11
      andi t0, t0, 6
      slli t0, t0, 17
      or t0, t0, t1
      csrw mstatus, t0
      srli t1, s4, 11
      li t0, 1 << 17               # MPRV
      li a0, 0
      beqz t1, 1f
      addi t1, t1, -1
      beqz t1, 2f
      csrw mepc, s3
      mret
    1: csrs mstatus, t0
      lw t1, 8(s3)
      j report
    2: csrs mstatus, t0
      sw t1, 8(s3)
      j report
    handler: csrr a0, mcause
    report: csrw mstatus, zero
      sb a0, 0(s0)
      ${load} t0, 0(s1)
      sb t0, 0(s0)
      addi s4, s4, 1
      li t0, 3 << 11
      bltu s4, t0, case
      li t0, 0x100000              # the board's power switch
      li t1, 0x5555
      sw t1, 0(t0)
    target: ecall
      .word 0, 0
    .data
    .balign 4096
    root: .zero 4096
  `;
}

test.each([32, 64] as const)('RV%i page permissions against qemu', (xlen) => {
  const shop = new Workshop();
  const expected = shop.qemuSystem(
    shop.link(permissionMatrix(xlen), `rv${xlen}g`, ['-N', '-Ttext=0x80000000']),
    xlen,
  );
  expect(expected.bytes.length).toBe(2 * (3 << 11));
  for (const { tier, translateAfter } of TIERS) {
    const { stop, output } = run(shop.read('program.elf'), { translateAfter });
    expect(stop, tier).toEqual({ reason: 'exit', exitCode: 0 });
    const actual = output();
    const wrong = [...actual.keys()].filter((i) => actual[i] !== expected.bytes[i]);
    const describe = (i: number) => `case 0x${(i >> 1).toString(16)}: ${actual[i]}, not ${expected.bytes[i]}`;
    expect([actual.length, wrong.slice(0, 8).map(describe)], tier).toEqual([expected.bytes.length, []]);
  }
});
