import { findSymbol, type Program, type Section } from '../../program/program';
import type { SourceFile } from '../../base/files';
import { alignUp } from '../../base/numbers';
import { parseIsa } from '../../isa/isa-string';
import * as elf from './constants';
import { attributes, symbolTable } from './write-tables';
import { Records, StringTable } from './write-records';

const PAGE = 0x1000;

/** A section's header, and its contents if the file holds any. */
interface Entry {
  readonly name: string;
  readonly type: number;
  readonly size: number;
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly flags?: number;
  readonly address?: number;
  readonly link?: number;
  readonly info?: number;
  readonly entrySize?: number;
  readonly alignment?: number;
}

/** Sections that share a page, and so must be mapped together. */
interface Segment {
  readonly sections: Section[];
  readonly address: number;
  end: number;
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
  const segmentHeaders = new Records(xlen);
  let end = sizes.header + segments.length * sizes.segment;
  for (const segment of segments) {
    const { address } = segment;
    const offset = end + ((((address - end) % PAGE) + PAGE) % PAGE);
    const members = segment.sections.map((section) => entryOf(section, offset + section.address - address));
    const stored = members.findLast(({ type }) => type !== elf.SHT_NOBITS);
    end = stored ? stored.offset + stored.size : offset;
    entries.push(...members);
    writeSegment(segmentHeaders, segment, offset, end - offset);
  }

  const append = (name: string, type: number, bytes: Uint8Array, more: Partial<Entry> = {}): void => {
    const offset = alignUp(end, more.alignment ?? 1);
    entries.push({ name, type, bytes, size: bytes.length, offset, ...more });
    end = offset + bytes.length;
  };
  const { symbols, names, firstGlobal } = symbolTable(program, sections);
  append('.riscv.attributes', elf.SHT_RISCV_ATTRIBUTES, attributes(program));
  const table = { link: entries.length + 2, info: firstGlobal, entrySize: sizes.symbol, alignment: xlen / 8 };
  append('.symtab', elf.SHT_SYMTAB, symbols, table);
  append('.strtab', elf.SHT_STRTAB, names);
  const sectionNames = new StringTable();
  const nameOffsets = [...entries.map(({ name }) => name), '.shstrtab'].map((name) => sectionNames.add(name));
  append('.shstrtab', elf.SHT_STRTAB, sectionNames.bytes);

  const sectionHeaders = new Records(xlen).append(new Uint8Array(sizes.section));
  entries.forEach((entry, i) => writeSection(sectionHeaders, entry, nameOffsets[i]));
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

function segmentsOf(sections: readonly Section[]): Segment[] {
  const segments: Segment[] = [];
  for (const section of sections) {
    const { address, size } = section;
    const latest = segments.at(-1);
    if (latest && address < alignUp(latest.end, PAGE)) {
      latest.sections.push(section);
      latest.end = address + size;
    } else {
      segments.push({ sections: [section], address, end: address + size });
    }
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
    alignment: [8, 4, 2].find((boundary) => address % boundary === 0),
  };
}

function header(
  { xlen, entry, compressed, march }: Program,
  segments: number,
  sectionsAt: number,
  sections: number,
): Uint8Array {
  const sizes = elf.RECORD_SIZES[xlen];
  const identity = new Uint8Array(16);
  identity.set([
    ...elf.ELF_MAGIC,
    xlen === 32 ? elf.ELFCLASS32 : elf.ELFCLASS64,
    elf.ELFDATA2LSB,
    elf.EV_CURRENT,
  ]);
  const extensions = march === undefined ? undefined : parseIsa(march).extensions;
  const floatAbi = extensions?.has('d')
    ? elf.EF_RISCV_FLOAT_ABI_DOUBLE
    : extensions?.has('f')
      ? elf.EF_RISCV_FLOAT_ABI_SINGLE
      : 0;
  return new Records(xlen)
    .append(identity)
    .halves(elf.ET_EXEC, elf.EM_RISCV)
    .words(elf.EV_CURRENT)
    .addresses(entry, sizes.header, sectionsAt)
    .words((compressed ? elf.EF_RISCV_RVC : 0) | floatAbi)
    .halves(sizes.header, sizes.segment, segments, sizes.section, sections, sections - 1).bytes;
}

function writeSegment(
  out: Records,
  { sections, address, end }: Segment,
  offset: number,
  fileSize: number,
): void {
  const any = (has: 'writable' | 'executable', flag: number): number =>
    sections.some((one) => one[has]) ? flag : 0;
  const flags = elf.PF_R | any('writable', elf.PF_W) | any('executable', elf.PF_X);
  out.words(elf.PT_LOAD);
  if (out.xlen === 64) out.words(flags);
  out.addresses(offset, address, address, fileSize, end - address);
  if (out.xlen === 32) out.words(flags);
  out.addresses(PAGE);
}

function writeSection(out: Records, entry: Entry, name: number): void {
  const {
    type,
    flags = 0,
    address = 0,
    offset,
    size,
    link = 0,
    info = 0,
    alignment = 1,
    entrySize = 0,
  } = entry;
  out
    .words(name, type)
    .addresses(flags, address, offset, size)
    .words(link, info)
    .addresses(alignment, entrySize);
}
