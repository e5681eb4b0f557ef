import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findSymbol } from '../../server/src/program/program';
import { readElf } from '../../server/src/formats/elf/read';
import { analyzeSource } from '../support/run';

const fixture = (xlen: number) => readFileSync(join(import.meta.dirname, `fixtures/count${xlen}.elf`));

function patched(offset: number, ...bytes: number[]) {
  const elf = fixture(32);
  elf.set(bytes, offset);
  return elf;
}

// The figures are those of objdump, readelf and nm.
test.each([
  { xlen: 32, entry: 0x10074, branch: 0x10090, total: 0x110a8, march: 'rv32i2p1_m2p0_zmmul1p0' },
  { xlen: 64, entry: 0x100b0, branch: 0x100c4, total: 0x110dc, march: 'rv64i2p1_m2p0_a2p1_c2p0_zmmul1p0' },
])('an RV$xlen executable has its symbols, ISA and C lines', ({ xlen, entry, branch, total, march }) => {
  const { program, problems } = readElf(fixture(xlen), 'count.elf');
  expect(problems).toEqual([]);
  expect(program).toMatchObject({ xlen, entry, march, compressed: xlen === 64 });
  expect(findSymbol(program, 'total')).toEqual({
    name: 'total',
    value: total,
    size: 4,
    kind: 'object',
    global: true,
  });
  expect(program.sourceLines.at(branch)).toMatchObject({ file: '/project/count.c', line: 10 });

  const report = analyzeSource(fixture(xlen));
  expect(report.stop).toMatchObject({ reason: 'exit', exitCode: 36 });
  expect(report.branches).toMatchObject([{ line: 10, executed: 9, taken: 8 }]);
});

const [TYPE, MACHINE, ENTRY, SECTION_TABLE, FIRST_SEGMENT, DEBUG_LINE] = [16, 18, 24, 32, 52, 0x213];
const COMPRESSED_DEBUG_LINE = 0x528;

test.each([
  ['is for x86-64, not RISC-V', patched(MACHINE, 62)],
  ['is a relocatable object', patched(TYPE, 1)],
  ['is a dynamic library', patched(TYPE, 3)],
  ['is dynamically linked; link it with -static', patched(FIRST_SEGMENT, 3, 0, 0, 0)],
  ['is broken: its header is cut off', fixture(32).subarray(0, 30)],
  ['is broken: the segment at 0x10074 is cut off', fixture(32).subarray(0, 0xa0)],
  ['is broken: nothing is loaded at its entry point', patched(ENTRY, 0, 0, 0, 0)],
])('a file that %s says so', (message, bytes) => {
  expect(() => readElf(bytes, 'bad.elf')).toThrow(`this ELF file ${message}`);
});

test('a debug section that expands like a bomb is left unread', () => {
  const elf = fixture(64);
  elf.writeUInt32LE(1 << 21, COMPRESSED_DEBUG_LINE + 8);
  expect(readElf(elf, 'count.elf').problems[0].message).toContain('.debug_line expands more than 64-fold');
});

test.each([
  ['some line numbers cannot be read: DWARF version 9 is not known', patched(DEBUG_LINE + 4, 9)],
  ['the section table is cut off', patched(SECTION_TABLE, 0xff, 0xff)],
])('it still runs where %s', (message, bytes) => {
  const { problems } = readElf(bytes, 'count.elf');
  expect(problems).toMatchObject([{ severity: 'warning', message: expect.stringContaining(message) }]);
  expect(analyzeSource(bytes).stop.exitCode).toBe(36);
});
