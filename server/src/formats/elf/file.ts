import { unzlibSync } from 'fflate';
import { ELFCLASS32, ELFCLASS64, RECORD_SIZES, SHF_COMPRESSED, SHT_NOBITS } from './constants';
import { Cursor, Malformed, StringTable } from '../cursor';

export interface Segment {
  readonly type: number;
  readonly flags: number;
  readonly offset: number;
  readonly address: number;
  /** Where a bare-metal loader puts it; start-up code may copy it from there to `address`. */
  readonly loadAddress: number;
  readonly fileSize: number;
  readonly size: number;
}

export interface SectionHeader {
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly address: number;
  readonly offset: number;
  readonly size: number;
  readonly link: number;
}

const ELFCOMPRESS_ZLIB = 1;
const MAX_EXPANDED_SECTION = 2 ** 28;
/** Debug sections shrink about tenfold at best. A small file must not be able to take minutes to read. */
const MAX_RATIO = 64;
const ALWAYS_ALLOWED = 2 ** 20;

/** The header and tables of a little-endian ELF file. Whatever lies outside the file throws Malformed. */
export class ElfFile {
  readonly xlen: 32 | 64;
  readonly wordSize: number;
  readonly type: number;
  readonly entry: number;
  readonly flags: number;
  readonly segmentTable: Table;
  private readonly sectionTable: Table;
  private readonly namesIndex: number;

  constructor(readonly bytes: Uint8Array) {
    if (bytes[4] !== ELFCLASS32 && bytes[4] !== ELFCLASS64)
      throw new Malformed('it is neither 32-bit nor 64-bit');
    this.xlen = bytes[4] === ELFCLASS32 ? 32 : 64;
    this.wordSize = this.xlen / 8;
    const header = new Cursor(bytes, 'its header', 16);
    this.type = header.u16();
    header.skip(6);
    this.entry = header.word(this.wordSize);
    const offsets = [header.word(this.wordSize), header.word(this.wordSize)];
    this.flags = header.u32();
    header.skip(2);
    [this.segmentTable, this.sectionTable] = offsets.map((offset) => ({
      offset,
      size: header.u16(),
      count: header.u16(),
    }));
    this.namesIndex = header.u16();
  }

  segments(): Segment[] {
    return this.rows(this.segmentTable, 'segment').map((row) => {
      const type = row.u32();
      const early = this.xlen === 64 ? row.u32() : undefined;
      const [offset, address, loadAddress, fileSize, size] = this.words(row, 5);
      return { type, flags: early ?? row.u32(), offset, address, loadAddress, fileSize, size };
    });
  }

  sections(): SectionHeader[] {
    const unnamed = this.rows(this.sectionTable, 'section').map((row) => {
      const [nameAt, type] = [row.u32(), row.u32()];
      const [flags, address, offset, size] = this.words(row, 4);
      return { nameAt, type, flags, address, offset, size, link: row.u32() };
    });
    if (unnamed.length === 0) return [];
    const names = unnamed.at(this.namesIndex);
    if (!names) throw new Malformed('its sections have no names');
    const label = 'the table of section names';
    const strings = new StringTable(this.slice(names.offset, names.size, label), label);
    return unnamed.map(({ nameAt, ...section }) => ({ ...section, name: strings.at(nameAt) }));
  }

  /** A section's bytes, expanded if they are compressed. */
  contents({ name, type, flags, offset, size }: SectionHeader): Uint8Array {
    const stored = this.slice(offset, type === SHT_NOBITS ? 0 : size, `the section ${name}`);
    if (!(flags & SHF_COMPRESSED)) return stored;
    const header = new Cursor(stored, `the section ${name}`);
    const [method, expanded] = this.words(header, 3);
    if (method % 2 ** 32 !== ELFCOMPRESS_ZLIB)
      throw new Malformed(`${name} is compressed, but not with zlib`);
    if (expanded < 0 || expanded > Math.min(MAX_EXPANDED_SECTION, ALWAYS_ALLOWED + MAX_RATIO * size)) {
      throw new Malformed(`${name} expands more than ${MAX_RATIO}-fold, or to more than 256 MiB`);
    }
    try {
      return unzlibSync(stored.subarray(header.at), { out: new Uint8Array(expanded) });
    } catch {
      throw new Malformed(`the compressed section ${name} is damaged`);
    }
  }

  slice(offset: number, size: number, name: string): Uint8Array {
    return size === 0 ? new Uint8Array(0) : new Cursor(this.bytes, name, offset).take(size);
  }

  private rows({ offset, size, count }: Table, record: 'segment' | 'section'): Cursor[] {
    const name = `the ${record} table`;
    if (count > 0 && size !== RECORD_SIZES[this.xlen][record])
      throw new Malformed(`${name} has rows of ${size} bytes`);
    const table = new Cursor(this.bytes, name, offset);
    return Array.from({ length: count }, () => table.part(size));
  }

  private words(cursor: Cursor, length: number): number[] {
    return Array.from({ length }, () => cursor.word(this.wordSize));
  }
}

interface Table {
  readonly offset: number;
  /** Of a row. */
  readonly size: number;
  readonly count: number;
}
