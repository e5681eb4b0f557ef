import { findSymbol, type Program, type Section } from '../../program/program';
import { rangeOf } from '../../base/extent';
import type { SourceFile } from '../../base/files';
import { alignUp } from '../../base/numbers';
import { parseIsa } from '../../isa/isa-string';
import * as elf from './constants';
import { attributes, symbolTable } from './write-tables';
import { Records, type Fields } from './records';

const PAGE = 0x1000;

/** A section's header, and its contents if the file holds any. */
interface Entry extends Partial<Fields<'section'>> {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly size: number;
}

type Assemble = (
  sources: SourceFile[],
  options: { dialect: 'gnu'; march: string; textBase: number },
) => { program: Program };

/** A static executable for Linux or a bare board. */
export function writeElf(original: Program, assemble: Assemble): Uint8Array {
  const program = original.entryReturns ? withStartUp(original, assemble) : original;
  const { xlen } = program;
  const sizes = elf.RECORD_SIZES[xlen];
  const sections = program.sections.toSorted((a, b) => a.address - b.address);
  const segments = segmentsOf(sections);

  const entries: Entry[] = [];
  const segmentHeaders = new Records();
  let end = sizes.header + segments.length * sizes.segment;
  for (const segment of segments) {
    const [{ address }] = segment;
    const offset = end + ((((address - end) % PAGE) + PAGE) % PAGE);
    const members = segment.map((section) => entryOf(section, offset + section.address - address));
    const stored = members.findLast(({ type }) => type !== elf.SHT_NOBITS);
    end = stored ? stored.offset + stored.size : offset;
    entries.push(...members);
    segmentHeaders.record('segment', xlen, { ...segmentFields(segment), offset, fileSize: end - offset });
  }

  const append = (name: string, type: number, bytes: Uint8Array, more: Partial<Entry> = {}): void => {
    const offset = alignUp(end, more.alignment ?? 1);
    entries.push({ name, type, bytes, size: bytes.length, offset, alignment: 1, ...more });
    end = offset + bytes.length;
  };
  const { symbols, names, firstGlobal } = symbolTable(program, sections);
  append('.riscv.attributes', elf.SHT_RISCV_ATTRIBUTES, attributes(program));
  const table = { link: entries.length + 2, info: firstGlobal, entrySize: sizes.symbol, alignment: xlen / 8 };
  append('.symtab', elf.SHT_SYMTAB, symbols, table);
  append('.strtab', elf.SHT_STRTAB, names);
  const sectionNames = new Records().text('');
  const nameOffsets = [...entries.map(({ name }) => name), '.shstrtab'].map((name) => {
    const at = sectionNames.length;
    sectionNames.text(name);
    return at;
  });
  append('.shstrtab', elf.SHT_STRTAB, sectionNames.bytes);

  const sectionHeaders = new Records().record('section', xlen, {});
  entries.forEach((entry, i) => sectionHeaders.record('section', xlen, { ...entry, nameAt: nameOffsets[i] }));
  const sectionsAt = alignUp(end, 8);
  const file = new Uint8Array(sectionsAt + sectionHeaders.bytes.length);
  file.set(header(program, segments.length, sectionsAt, entries.length + 1));
  file.set(segmentHeaders.bytes, sizes.header);
  for (const { bytes, offset } of entries) if (bytes.length > 0) file.set(bytes, offset);
  file.set(sectionHeaders.bytes, sectionsAt);
  return file;
}

/** A loader does not call the entry but jumps to it, so a function needs code that calls it and exits. */
function withStartUp(program: Program, assemble: Assemble): Program {
  const { sections, entry, xlen } = program;
  const pointers = {
    gp: findSymbol(program, '__global_pointer$')?.value,
    tp: sections.find(({ name }) => name === '.tdata' || name === '.tbss')?.address,
    ra: entry,
  };
  const loads = Object.entries(pointers).map(([name, value]) =>
    value === undefined ? '' : `li ${name}, ${value}`,
  );
  const text = [...loads, 'jalr ra', 'li a7, 93', 'ecall'].join('\n');
  const textBase = alignUp(
    sections.reduce((last, { address, size }) => Math.max(last, address + size), 0),
    PAGE,
  );
  const options = { dialect: 'gnu', march: `rv${xlen}i`, textBase } as const;
  const [code] = assemble([{ path: 'start.s', text }], options).program.sections;
  return { ...program, entry: textBase, sections: [...sections, { ...code, name: '.hunch.start' }] };
}

/** Sections that share a page must be mapped together. */
function segmentsOf(sections: readonly Section[]): Section[][] {
  const segments: Section[][] = [];
  let end = -Infinity;
  for (const section of sections) {
    if (section.address >= alignUp(end, PAGE)) segments.push([]);
    segments.at(-1)!.push(section);
    end = section.address + section.size;
  }
  return segments;
}

function entryOf({ name, address, size, bytes, writable, executable }: Section, offset: number): Entry {
  const isBlank = /^\.[st]?bss$/.test(name) && bytes.every((byte) => byte === 0);
  return {
    name,
    type: isBlank ? elf.SHT_NOBITS : elf.SHT_PROGBITS,
    flags: elf.SHF_ALLOC | (writable ? elf.SHF_WRITE : 0) | (executable ? elf.SHF_EXECINSTR : 0),
    address,
    offset,
    size,
    bytes: isBlank ? new Uint8Array(0) : bytes,
    alignment: [8, 4, 2, 1].find((boundary) => address % boundary === 0),
  };
}

function header(program: Program, segments: number, sectionsAt: number, sections: number): Uint8Array {
  const { xlen, entry, compressed, march } = program;
  const sizes = elf.RECORD_SIZES[xlen];
  const width = xlen === 32 ? elf.ELFCLASS32 : elf.ELFCLASS64;
  const identity = new Records()
    .append([...elf.ELF_MAGIC, width, elf.ELFDATA2LSB, elf.EV_CURRENT])
    .integer(9, 0);
  const has = (name: string): boolean => march !== undefined && parseIsa(march).extensions.has(name);
  const floatAbi = has('d') ? elf.EF_RISCV_FLOAT_ABI_DOUBLE : has('f') ? elf.EF_RISCV_FLOAT_ABI_SINGLE : 0;
  return identity.record('header', xlen, {
    type: elf.ET_EXEC,
    machine: elf.EM_RISCV,
    version: elf.EV_CURRENT,
    entry,
    flags: (compressed ? elf.EF_RISCV_RVC : 0) | floatAbi,
    headerSize: sizes.header,
    segmentsAt: sizes.header,
    segmentSize: sizes.segment,
    segments,
    sectionsAt,
    sectionSize: sizes.section,
    sections,
    namesIndex: sections - 1,
  }).bytes;
}

function segmentFields(sections: readonly Section[]): Partial<Fields<'segment'>> {
  const [{ address }, { end }] = [sections[0], rangeOf(sections.at(-1)!)];
  const any = (has: 'writable' | 'executable'): boolean => sections.some((section) => section[has]);
  const flags = elf.PF_R | (any('writable') ? elf.PF_W : 0) | (any('executable') ? elf.PF_X : 0);
  return { type: elf.PT_LOAD, flags, address, loadAddress: address, size: end - address, alignment: PAGE };
}
