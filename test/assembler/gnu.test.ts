import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findSymbol, locate } from '../../server/src/program/program';
import { analyzeSource } from '../support/run';
import { describeSection, recordingPath, SAMPLE_ISAS, SAMPLES, sampleText } from './samples';
import { addressOf, assembled, bytesOf, problemsOf, programOf, wordsOf } from './support';

describe.each(SAMPLE_ISAS)('for %s', (march) => {
  const recorded: Record<string, object> = JSON.parse(readFileSync(recordingPath(march), 'utf8'));

  test.each(Object.keys(SAMPLES))('%s have the bytes recorded from GNU as and ld', (sample) => {
    const program = programOf(sampleText(sample), { march, dialect: 'gnu' });
    const sections = program.sections
      .filter(({ name }) => !name.endsWith('bss'))
      .map(({ name, address }) => [name, describeSection(address, bytesOf(program, name))]);
    expect(Object.fromEntries(sections)).toEqual(recorded[sample]);
  });
});

describe('the target', () => {
  test.each([
    ['add a0, a0, a1', 32],
    ['nop\nld a0, (sp)', 64],
    ['sext.w a0, a0', 64],
    ['slli a0, a0, 32', 64],
    ['li a0, 0x100000000', 64],
    ['.attribute arch, "rv64i2p1"\nnop', 64],
  ])('of %j is RV%i', (text, xlen) => {
    expect(programOf(text).xlen).toBe(xlen);
  });

  test('is compressed only where the ISA string or .option says so', () => {
    const size = (text: string, march?: string) =>
      addressOf(programOf(`a: ${text}\nb:`, { march }), 'b')! % 16;
    expect([size('ret'), size('ret', 'rv32ic'), size('.option rvc\nret')]).toEqual([4, 2, 2]);
  });

  test('cuts a wide constant where RV32 is asked for, as GNU as does, and warns', () => {
    const { program, problems } = assembled('li a0, 0x123456789', { march: 'rv32i' });
    expect(wordsOf(program, '.text')).toEqual([0x23456537, 0x78950513]);
    expect(problems).toMatchObject([{ severity: 'warning', message: expect.stringContaining('0x23456789') }]);
  });

  test('refuses what the ISA string lacks, and says why', () => {
    expect(problemsOf('mul a0, a0, a0\nld a0, (sp)', { march: 'rv32i' })).toEqual([
      expect.stringMatching(/^main.s:1:1: error: 'mul' needs the M extension/),
      "main.s:2:1: error: 'ld' needs RV64, but this is RV32 because the ISA is set to rv32i",
    ]);
  });
});

describe('linking', () => {
  test('joins global names, keeps local ones apart, and lets a strong one beat a weak one', () => {
    const linked = { 'other.s': '.globl shared, hook\n.data\nown: .word own\nshared: hook: .word 0' };
    const program = programOf('.weak hook\n.data\nown: hook: .word own, shared, hook', {
      linked,
      dataBase: 0x20000,
    });
    expect(wordsOf(program)).toEqual([0x20000, 0x20010, 0x20010, 0x2000c, 0]);
  });

  test('points at the file that does not export a name, and at both of two definitions', () => {
    expect(problemsOf('.globl f\nf: j g', { linked: { 'b.s': '.globl f\nf:\ng: ret' } })).toEqual([
      "main.s:2:6: error: 'g' belongs to another file; add '.globl g' there",
      'b.s:3:1: note: it is defined here',
      "b.s:2:1: error: the global symbol 'f' is defined in two files",
      'main.s:2:1: note: it was first defined here',
    ]);
  });

  test('finds included files beside the includer and in the include folders', () => {
    const beside = {
      'lib/a.inc': '.include "b.inc"',
      'lib/b.inc': '.byte 1',
      blob: Uint8Array.of(9, 8, 7, 6),
    };
    const program = programOf('.data\n.include "a.inc"\n.incbin "blob", 1, 2', {
      beside,
      includeFolders: ['lib'],
    });
    expect([...bytesOf(program, '.data')]).toEqual([1, 8, 7]);
  });

  test('refuses sections that overlap', () => {
    expect(problemsOf('_start: nop\nnop\n.data\n.word 1', { dataBase: 0x10004 })).toEqual([
      expect.stringContaining('.data at 0x10004 overlaps .text'),
    ]);
  });
});

describe('code pasted from a compiler', () => {
  test('starts at main and calls the supplied library', () => {
    const report = analyzeSource(`
      twice: slli a0, a0, 1; ret
      .LC0: .string "%d\\n"
      main: addi sp, sp, -16; sw ra, 12(sp); li a0, 21; call twice; mv a1, a0
        lui a0, %hi(.LC0); addi a0, a0, %lo(.LC0); call printf@plt
        lw ra, 12(sp); addi sp, sp, 16; li a0, 3; ret`);
    expect(report).toMatchObject({
      stdout: '42\n',
      stop: { exitCode: 3 },
      program: { supplied: ['printf'] },
    });
  });

  test("may have Compiler Explorer's C++ names, and variables named like registers", () => {
    const report = analyzeSource(
      'int max<int>(int, int):\n lui a0, %hi(s1)\n lw a0, %lo(s1)(a0)\n ret\nmain:\n tail int max<int>(int, int)\ns1:\n .word 9',
    );
    expect(report.stop).toMatchObject({ exitCode: 9 });
  });

  test("may name a constructor's alias and operator new as Compiler Explorer does", () => {
    const report = analyzeSource(
      [
        'Box::Box(int, int) [base object constructor]:',
        '  li a0, 4',
        '  tail operator new(unsigned int)',
        '  .set Box::Box(int, int) [complete object constructor],Box::Box(int, int) [base object constructor]',
        'main:',
        '  mv s0, ra; call Box::Box(int, int) [complete object constructor]',
        '  snez a0, a0; jr s0',
      ].join('\n'),
    );
    expect(report.stop).toMatchObject({ reason: 'exit', exitCode: 1 });
  });

  test('runs as a lone function', () => {
    const report = analyzeSource('# hunch: entry=square a0=7\nunimp\nsquare: mul a0, a0, a0\nret');
    expect(report.stop).toMatchObject({ exitCode: 49 });
  });

  test('keeps the C line of each instruction beside its own', () => {
    const program = programOf('.file 1 "src/a.c"\nmain:\n.loc 1 10 3\nnop\n.loc 1 12 5\nret');
    expect(program.sourceLines.at(program.entry + 4)).toMatchObject({ file: 'src/a.c', line: 12, column: 5 });
    expect(locate(program, program.entry + 4)).toMatchObject({ file: 'main.s', line: 6 });
  });
});

test("a macro's code belongs to its use, and to the lines of its body", () => {
  const { lines, macroLines, entry } = programOf('.macro two\nnop\nret\n.endm\n_start: two');
  expect(lines.rows).toMatchObject([{ line: 5, address: entry, size: 8 }]);
  expect(macroLines?.rows.map(({ line }) => line)).toEqual([2, 3]);
});

test('symbols have their kinds and sizes, and occurrences tell numeric labels apart', () => {
  const { program, occurrences } = assembled(
    '.type f, @function\nf: 1: j 1b\n1: j 1b\n.size f, . - f\nN = 3',
  );
  expect(findSymbol(program, 'f')).toMatchObject({ kind: 'function', size: 8 });
  expect(findSymbol(program, 'N')).toMatchObject({ kind: 'constant', value: 3 });
  const numeric = occurrences().filter(({ name }) => name === '1');
  expect(numeric.map(({ identity }) => numeric.findIndex((other) => other.identity === identity))).toEqual([
    0, 0, 2, 2,
  ]);
});

test("a RARS macro's own label is one name, however often the macro is used", () => {
  const labels = assembled('.macro m\nl: nop\nb l\n.end_macro\nm\nm')
    .occurrences()
    .filter(({ kind }) => kind === 'label');
  expect(labels).toMatchObject([
    { name: 'l', isDefinition: true, span: { line: 2 } },
    { name: 'l', isDefinition: false, span: { line: 3 }, identity: labels[0].identity },
  ]);
});
