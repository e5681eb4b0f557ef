import { type LineRow, LineTable } from '../../program/line-table';
import type { Program, Section } from '../../program/program';
import { holds } from '../../base/extent';
import { hex } from '../../base/numbers';
import { InputError, type Problem } from '../../base/problem';
import { startsWith } from '../bytes';
import { readLineRows } from '../dwarf/lines';
import { readArch } from './attributes';
import * as elf from './constants';
import { Cursor, Malformed } from '../cursor';
import { ElfFile, type Segment } from './file';
import { imageOf } from './image';
import { readSymbols } from './symbols';

const MACHINES: Readonly<Record<number, string | undefined>> = {
  2: 'SPARC',
  3: 'x86',
  8: 'MIPS',
  20: 'PowerPC',
  21: '64-bit PowerPC',
  22: 's390',
  40: 'Arm',
  62: 'x86-64',
  83: 'AVR',
  94: 'Xtensa',
  183: 'AArch64',
  258: 'LoongArch',
};

export function isElf(bytes: Uint8Array): boolean {
  return startsWith(bytes, elf.ELF_MAGIC);
}

/** From the start of a file, by its `e_machine`. */
export function isRiscvElf(head: Uint8Array): boolean {
  return isElf(head) && startsWith(head.subarray(18), [elf.EM_RISCV, 0]);
}

/**
 * A static RISC-V executable. Throws an InputError for any other file. Damage to what running does not need,
 * such as symbols and line tables, is a warning.
 */
export function readElf(bytes: Uint8Array, path: string): { program: Program; problems: Problem[] } {
  const problems: Problem[] = [];
  try {
    return { program: programOf(bytes, path, problems), problems };
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    throw new InputError(`this ELF file is broken: ${error.message}`, { file: path });
  }
}

function programOf(bytes: Uint8Array, path: string, problems: Problem[]): Program {
  const refuse = (message: string | undefined): void => {
    if (message) throw new InputError(message, { file: path });
  };
  const optional = <T>(what: string, read: () => T): T | undefined => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      problems.push({ severity: 'warning', file: path, message: `${what} cannot be read: ${error.message}` });
      return undefined;
    }
  };

  refuse(whyForeign(bytes));
  const file = new ElfFile(bytes);
  const segments = file.table('segment');
  refuse(whyNotStatic(file, segments));
  const headers = optional('the sections, symbols and line numbers', () => file.sections()) ?? [];
  const sections = imageOf(file, segments, headers);
  if (!sections.some((section) => holds(section, file.header.entry))) {
    throw new Malformed(`nothing is loaded at its entry point, ${hex(file.header.entry)}`);
  }
  const code = sections.filter(({ executable }) => executable);
  const debugSection = (name: string): Uint8Array => {
    const header = headers.find((section) => section.name === name);
    return header ? file.contents(header) : new Uint8Array(0);
  };
  const rows: LineRow[] = [];
  optional('some line numbers', () =>
    readLineRows(debugSection, (start) => code.some((s) => holds(s, start)), rows),
  );
  return {
    origin: 'elf',
    xlen: file.xlen,
    march: optional('the ISA string', () => readArch(file, headers)),
    compressed: (file.header.flags & elf.EF_RISCV_RVC) !== 0 && code.some(hasCompressedInstruction),
    dialect: 'gnu',
    dialectReason: 'it is an ELF file',
    dialectCertain: true,
    entry: file.header.entry,
    entryReturns: false,
    sections,
    symbols: optional('the symbols', () => readSymbols(file, headers)) ?? [],
    imports: [],
    lines: new LineTable(),
    sourceLines: new LineTable(rows),
    programHeaders: programHeadersOf(file, segments),
  };
}

function whyForeign(bytes: Uint8Array): string | undefined {
  const isLittleEndian = bytes[5] === elf.ELFDATA2LSB;
  const [first, second] = new Cursor(bytes, 'its header', 18).take(2);
  const machine = isLittleEndian ? first | (second << 8) : second | (first << 8);
  if (machine !== elf.EM_RISCV) {
    const name = MACHINES[machine] ?? `machine ${machine}`;
    return `this ELF file is for ${name}, not RISC-V; build it with a RISC-V compiler such as riscv64-unknown-elf-gcc`;
  }
  return isLittleEndian ? undefined : 'this ELF file is big-endian; only little-endian RISC-V can be run';
}

function whyNotStatic({ header: { type } }: ElfFile, segments: readonly Segment[]): string | undefined {
  if (type === elf.ET_REL) return 'this ELF file is a relocatable object, not an executable; link it first';
  if (segments.some((segment) => segment.type === elf.PT_INTERP)) {
    return 'this ELF file is dynamically linked; link it with -static';
  }
  if (type === elf.ET_DYN)
    return 'this ELF file is a dynamic library or position-independent; link it with -static -no-pie';
  return type === elf.ET_EXEC ? undefined : 'this ELF file is not an executable';
}

/** The header's flag only says that compression was allowed. Zeros are padding. */
function hasCompressedInstruction({ bytes }: Section): boolean {
  for (let at = 0; at + 1 < bytes.length; at += 4)
    if ((bytes[at] & 3) !== 3 && bytes[at] | bytes[at + 1]) return true;
  return false;
}

function programHeadersOf({ header }: ElfFile, segments: readonly Segment[]): Program['programHeaders'] {
  const { segmentsAt: offset, segmentSize: size, segments: count } = header;
  const holder = segments.find(
    (s) => s.type === elf.PT_LOAD && s.offset <= offset && offset < s.offset + s.fileSize,
  );
  return holder && { address: holder.address + offset - holder.offset, size, count };
}
