import { describe, expect, test } from 'vitest';
import { assemble } from '../../../server/src/assembler/assemble';
import { writeElf } from '../../../server/src/formats/elf/write';
import { Workshop } from '../toolchain';
import { assembleAsGnu } from './compare';

const DATA = `
  .section .rodata
  greeting: .ascii "hello\\n"
  .data
  .globl count; .type count, @object
  count: .word 40; .size count, 4
  .bss
  scratch: .zero 100000
  .text`;
const BODY = `
  li a0, 1; la a1, greeting; li a2, 6; li a7, 64; ecall
  lw a0, count; la t0, scratch + 99996; lw t1, (t0); add a0, a0, t1; sw a0, (t0); addi a0, a0, 2`;

const PROGRAMS = {
  _start: `${DATA}\n.globl _start\n_start: ${BODY}\nli a7, 93; ecall\n`,
  main: `${DATA}\nunused: unimp\n.globl main\nmain: ${BODY}\nret\n`,
};

describe.each([
  ['rv32i', 32],
  ['rv32gc', 32],
  ['rv64im', 64],
  ['rv64gc_zbb', 64],
] as const)('an executable for %s', (march, xlen) => {
  test.each(['_start', 'main'] as const)('that starts at %s suits binutils and qemu', (entry) => {
    const shop = new Workshop();
    const program = assembleAsGnu(PROGRAMS[entry], march);
    const elf = shop.write('ours.elf', writeElf(program, assemble));
    expect(shop.qemu(elf, xlen)).toMatchObject({ status: 42, stdout: 'hello\n' });

    const readelf = shop.run('riscv64-unknown-elf-readelf', ['--all', '--lint', elf]);
    expect(readelf).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining(`"rv${xlen}i`) });
    expect(shop.gnu('nm', '-S', elf)).toMatch(/0+4 D count\n/);
    expect(shop.gnu('objdump', '-d', elf)).toMatch(new RegExp(`<${entry}>:\\n.*li\\sa0,1\\n`));
    expect(shop.section(elf, '.text')).toEqual(program.sections[0].bytes);
    shop.gnu('strip', elf);
    expect(shop.qemu(elf, xlen).status).toBe(42);
  });
});
