import { describe, expect, test } from 'vitest';
import { looksForeign } from '../../server/src/assembler/foreign';
import type { Dialect } from '../../server/src/program/program';
import { EXIT } from '../support/programs';
import { analyzeSource } from '../support/run';
import { addressOf, assembled, bytesOf, expectSameCode, problemsOf, programOf, wordsOf } from './support';

const PRINT = 'li a7, 1\necall\n';

describe('detection', () => {
  test.each<[Dialect, string, string]>([
    ['gnu', 'defines _start', `_start: ${EXIT}`],
    ['gnu', 'uses .type', '.type f, @function\nf: ret'],
    ['gnu', 'calls the C function puts', 'main: tail puts'],
    ['gnu', 'has a main that returns', 'main: li a0, 1\nret'],
    ['gnu', 'installs a trap handler', `csrw mtvec, t0\n${PRINT}`],
    ['rars', 'makes call 5', '_start: li a7, 5\necall'],
    ['rars', 'makes call 1', `.option norvc\n${PRINT}`],
    ['rars', 'ends with .end_macro', '.macro m\nnop\n.end_macro\nm'],
    ['rars', "repeats a value with ':'", '.data\n.word 0:4'],
    ['rars', 'makes call 2', 'fmv.w.x fa0, a0\nli a7, 2\necall'],
    ['rars', 'makes call 1', `.equ N, 3\nlui t0, 0x10010\nlw a0, 0(t0)\n${PRINT}`],
    ['rars', 'makes call 1', `.equ N, 3\n.align 3\n${PRINT}`],
    ['venus', 'number in a0', 'li a1, 5\naddi a0, x0, 1\necall'],
    ['venus', 'number in a0', 'li a7, 8\nadd a1, a7, a7\njal f\nf: li a0, 10\necall'],
    ['ripes', 'makes call 2 on line 2 as Ripes has it', 'li a7, 2\necall'],
    ['ripes', 'uses .zero', `${PRINT}.data\n.zero 4`],
    ['rars', 'makes call 1', `${PRINT}.data\n.word 1 -2`],
    ['ripes', 'has a binary number', `andi a0, a0, 0b11\n${PRINT}`],
    ['ripes', 'has arithmetic', `addi a0, a0, 3*4\n${PRINT}`],
    ['ripes', 'writes a base without parentheses', `lw a0, 4, sp\n${PRINT}`],
    ['ripes', 'uses address 0x10000004', `lui t0, 0x10000\nlw a0, 4(t0)\n${PRINT}`],
    ['ripes', 'uses address 0x10000000', 'lui a0, 0x10000\njal sort\nsort: nop'],
    ['ripes', 'uses LED_MATRIX_0_BASE', 'li a0 LED_MATRIX_0_BASE'],
    ['ripes', 'uses c.addi16sp', `c.addi16sp 16\n${EXIT}`],
    ['qtrvsim', 'pragmas', '#pragma qtrvsim show registers\nnop'],
    ['qtrvsim', 'uses .org', '.org 0x200\n_start: ebreak'],
    ['qtrvsim', 'uses address 0xffffc00c', 'li t0, 0xffffc000\nsw a0, 12(t0)'],
    ['qtrvsim', 'uses address 0x44', '_start: lw a0, 0x44(x0)\nebreak'],
  ])('picks %s because it %s', (dialect, reason, text) => {
    expect(programOf(text, { library: new Set(['puts']) })).toMatchObject({
      dialect,
      dialectReason: expect.stringContaining(reason),
    });
  });

  test('says when RARS and Ripes cannot be told apart, and gives way to the option', () => {
    expect(programOf(PRINT)).toMatchObject({ dialect: 'rars', dialectCertain: false });
    expect(programOf(PRINT, { dialect: 'ripes' })).toMatchObject({ dialect: 'ripes', dialectCertain: true });
  });

  test('finds the data of a program that counts on where Ripes puts it', () => {
    expect(analyzeSource(`.data\n.word 5, 6\n.text\nli t0, 0x10000000\nlw a0, 4(t0)\n${PRINT}`).stdout).toBe(
      '6',
    );
  });

  test('tells other architectures from RISC-V with mistakes', () => {
    const foreign = [
      'movq %rsp, %rbp',
      'ldr x0, [sp, #8]',
      'add x0, x0, x1\nlsl x0, x0, 2',
      'li $v0, 10',
      'ldi r16, 1',
      'mflr 0',
    ];
    expect([...foreign, 'addd a0, a0\nlw a0, t0', 'li a0, 1\nli r1, 2', ''].filter(looksForeign)).toEqual(
      foreign,
    );
  });
});

test.each<[Dialect, number, number]>([
  ['rars', 0x400000, 0x10010000],
  ['venus', 0, 0x10000000],
  ['ripes', 0, 0x10000000],
  ['qtrvsim', 0x200, 0x204],
])('%s puts text at %i and data at %i', (dialect, text, data) => {
  const program = programOf('.text\ncode: nop\n.data\nvalue: .word 1', { dialect });
  expect([addressOf(program, 'code'), addressOf(program, 'value')]).toEqual([text, data]);
});

test.each<[Dialect | undefined, string, string]>([
  ['gnu', 'first: nop\nmain: ret\n_start: nop', '_start'],
  ['gnu', 'first: ret\nmain: ret', 'main'],
  ['rars', '.globl main\nfirst: ret\nmain: nop', 'first'],
  ['venus', '.globl main\nfirst: nop\nmain: ret', 'main'],
  ['venus', 'first: nop\nmain: ret', 'first'],
  ['qtrvsim', 'first: nop\n_start: nop', 'first'],
  [undefined, `first: ret\nmain: ${PRINT}`, 'main'],
  [undefined, `first: li a0, 1\nmain: ${PRINT}`, 'first'],
])('in %s, %j starts at %s', (dialect, text, label) => {
  const program = programOf(text, { dialect });
  expect(program.entry).toBe(addressOf(program, label));
});

describe('where the dialects conflict', () => {
  test.each<[Dialect, string, number[]]>([
    ['gnu', '.word 1 -2, 010, 1+2<<3', [-1, 8, 17]],
    ['rars', '.word 1 -2, 010', [1, -2, 8]],
    ['rars', '.asciz "a" "b"', [0x620061]],
    ['venus', '.word 010', [10]],
    ['ripes', '.word 010, 2+3*4', [10, 14]],
    ['gnu', '.word 1 ; .word 2', [1, 2]],
    ['gnu', '.byte 1\n.word 2\n.byte 0, 0, 0', [0x201, 0]],
    ['rars', '.byte 1\nw: .word w', [1, 0x10010004]],
    ['rars', '.align 0\n.byte 1\n.word 2\n.byte 0, 0, 0', [0x201, 0]],
    ['rars', '.word 7:2\n8, 9', [7, 7, 8, 9]],
    ['rars', '.byte 1\n.align 3\n.word 2', [1, 0, 2]],
    ['ripes', '.byte 1\n.align 4\n.word 2', [1, 2]],
    ['ripes', '.string "\\t\\n"', [0x0a745c]],
    ['gnu', '.eqv N, 1 + 1\n.word N * 3', [6]],
    ['rars', '.eqv N, 1 + 1\n.word N * 3', [4]],
    ['gnu', '.float nan', [0x7fffffff]],
    ['rars', '.float NaN\n.double NaN', [0x7fc00000, 0, 0, 0x7ff80000]],
    ['venus', '#define N 4\n.word N', [4]],
  ])('%s reads %j as %j', (dialect, text, expected) => {
    expect(wordsOf(programOf(`.data\n${text}`, { dialect }))).toEqual(expected);
  });

  test("QtRvSim has C's precedence, ';' comments, and sections in source order", () => {
    const program = programOf('.data\n.org 0x400\n.word 1+2<<3 ; .word 2\n.text\nnop', {
      dialect: 'qtrvsim',
    });
    expect(program.sections).toMatchObject([{ address: 0x400 }]);
    expect(wordsOf(program, '.text')).toEqual([24, 0x13]);
  });

  test("Ripes's order of operators and its unsigned immediates are followed, with a warning", () => {
    const { program, problems } = assembled('addi a0, x0, 0xfff\n.data\n.word 2*3+4, 10-3-2', {
      dialect: 'ripes',
    });
    expect([...wordsOf(program, '.text'), ...wordsOf(program)]).toEqual([0xfff00513 | 0, 14, 9]);
    expect(problems.map(({ severity, span }) => [severity, span?.line, span?.column])).toEqual([
      ['warning', 1, 14],
      ['warning', 3, 10],
      ['warning', 3, 18],
    ]);
  });

  test('a 32-bit negative immediate on RV64 is an error only where the file is surely for GNU as', () => {
    const text = '_start: addiw a0, a0, 0xfffff800';
    expect([...bytesOf(assembled(text).program, '.text')]).toEqual([0x1b, 0x05, 0x05, 0x80]);
    expect(problemsOf(text)).toEqual([expect.stringContaining('warning: 0xfffff800 is read as -2048')]);
    expect(problemsOf(text, { dialect: 'gnu' })).toEqual([expect.stringContaining('error')]);
  });
});

test.each<[Dialect, string, string]>([
  ['rars', 'ADDI, a0 a0 -1\nlw a0 (sp)', 'addi a0, a0, -1; lw a0, 0(sp)'],
  ['rars', 'add: b add\nlui a0, -1', '1: j 1b; lui a0, 0xfffff'],
  ['rars', 'csrw t0, fcsr', 'csrw fcsr, t0'],
  ['rars', 'sw t1, -100\nsb t1, 4', 'sw t1, -100(zero); sb t1, 4(zero)'],
  ['ripes', 'sw t1, 8(s2), t0', 'sw t1, 8(s2)'],
  ['rars', '.eqv count s0\n.eqv CLEAR li count, 0\nCLEAR', 'li s0, 0'],
  [
    'rars',
    '.macro m\nnop\n.end_macro\n.macro m (%r, %n)\nl: addi %r, %r, %n\nbnez %r, l\n.end_macro\nm\nm (a0, -1)\nm a1 -2',
    'nop; 1: addi a0, a0, -1; bnez a0, 1b; 1: addi a1, a1, -2; bnez a1, 1b',
  ],
  ['venus', 'seq a0 a1 a2\nsw a0, 8, sp', 'sub a0, a1, a2; seqz a0, a0; sw a0, 8(sp)'],
  ['venus', 'beq x0 x0 8\n0x00100073', 'beq x0, x0, . + 8; ebreak'],
  ['venus', 'li a0, LATER\n.equ LATER, 0x12345', 'li a0, 0x12345'],
  ['ripes', 'c.lw a0, a1, 4\nc.addi16sp 32', '.option rvc; lw a0, 4(a1); addi sp, sp, 32'],
  ['ripes', 'c.lui s0, -4096\nc.lui s0, 8192', '.option rvc; lui s0, 0xfffff; lui s0, 2'],
  ['qtrvsim', '.set noreorder\n.ent f\nnop // rest\n.end f', 'nop'],
])('%s takes %j', (dialect, text, plain) => {
  expectSameCode(text, plain, { dialect });
});

test("Venus's .import links a file once", () => {
  const beside = { 'util.s': '.import main.s\n.globl done\ndone: li a0, 10\necall' };
  const program = programOf('.import util.s\n.import util.s\nj done', { beside });
  expect([program.dialect, addressOf(program, 'done')]).toEqual(['venus', 4]);
});
