import { expect, test } from 'vitest';
import { findSymbol } from '../../server/src/program/program';
import { readElf } from '../../server/src/formats/elf/read';
import { assemble } from '../../server/src/assembler/assemble';
import { writeElf } from '../../server/src/formats/elf/write';
import { analyzeSource } from '../support/run';
import { programOf } from './support';

const DATA = '.data\n.globl n\nn: .word 41\n.bss\nblank: .zero 1000000\n.text\n';
const SUM = 'lw a0, n\nlw t0, blank + 999996\nadd a0, a0, t0\naddi a0, a0, 1\n';

test.each(['rv32i', 'rv64gc'])('an %s executable reads back, and stores no blank bytes', (march) => {
  const original = programOf(`${DATA}_start: ${SUM}li a7, 93\necall`, { march });
  const bytes = writeElf(original, assemble);
  const { program } = readElf(bytes, 'a.elf');
  expect(program).toMatchObject({
    xlen: original.xlen,
    entry: original.entry,
    compressed: march === 'rv64gc',
  });
  expect(findSymbol(program, 'n')).toMatchObject({ value: findSymbol(original, 'n')!.value, global: true });
  expect(analyzeSource(bytes).stop).toMatchObject({ exitCode: 42 });
  expect(bytes.length).toBeLessThan(10_000);
});

test('a main that returns gets code that calls it and exits', () => {
  expect(analyzeSource(writeElf(programOf(`${DATA}main: ${SUM}ret`), assemble)).stop).toMatchObject({
    reason: 'exit',
    exitCode: 42,
  });
});

test('a program that never returns gets none', () => {
  expect(analyzeSource(writeElf(programOf('li a7, 93\necall'), assemble)).instructions).toBe(2);
});
