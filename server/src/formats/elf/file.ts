import type * as Fflate from 'fflate';
import { ELFCLASS32, ELFCLASS64, RECORD_SIZES, SHF_COMPRESSED, SHT_NOBITS } from './constants';
import { Cursor, Malformed, StringTable } from '../cursor';
import { readRecord, type Fields } from './records';

export type Segment = Fields<'segment'>;
export type SectionHeader = Fields<'section'> & { readonly name: string };

const ELFCOMPRESS_ZLIB = 1;
const MAX_EXPANDED_SECTION = 2 ** 28;
/** Debug sections shrink about tenfold at best. A small file must not be able to take minutes to read. */
const MAX_RATIO = 64;
const ALWAYS_ALLOWED = 2 ** 20;

/** The header and tables of a little-endian ELF file. Whatever lies outside the file throws Malformed. */
export class ElfFile {
  readonly xlen: 32 | 64;
  readonly header: Fields<'header'>;

  constructor(readonly bytes: Uint8Array) {
    if (bytes[4] !== ELFCLASS32 && bytes[4] !== ELFCLASS64)
      throw new Malformed('it is neither 32-bit nor 64-bit');
    this.xlen = bytes[4] === ELFCLASS32 ? 32 : 64;
    this.header = readRecord('header', this.xlen, new Cursor(bytes, 'its header', 16));
  }

  sections(): SectionHeader[] {
    const unnamed = this.table('section');
    if (unnamed.length === 0) return [];
    const names = unnamed.at(this.header.namesIndex);
    if (!names) throw new Malformed('its sections have no names');
    const label = 'the table of section names';
    const strings = new StringTable(this.slice(names.offset, names.size, label), label);
    return unnamed.map((section) => ({ ...section, name: strings.at(section.nameAt) }));
  }

  /** A section's bytes, expanded if they are compressed. */
  contents({ name, type, flags, offset, size }: SectionHeader): Uint8Array {
    const stored = this.slice(offset, type === SHT_NOBITS ? 0 : size, `the section ${name}`);
    if (!(flags & SHF_COMPRESSED)) return stored;
    const header = new Cursor(stored, `the section ${name}`);
    const [method, expanded] = Array.from({ length: 3 }, () => header.word(this.xlen / 8));
    if (method % 2 ** 32 !== ELFCOMPRESS_ZLIB)
      throw new Malformed(`${name} is compressed, but not with zlib`);
    if (expanded < 0 || expanded > Math.min(MAX_EXPANDED_SECTION, ALWAYS_ALLOWED + MAX_RATIO * size)) {
      throw new Malformed(`${name} expands more than ${MAX_RATIO}-fold, or to more than 256 MiB`);
    }
    // eslint-disable-next-line @typescript-eslint/no-require-imports, no-restricted-globals -- few files need its tables
    const { unzlibSync } = require('fflate/browser') as typeof Fflate;
    try {
      return unzlibSync(stored.subarray(header.at), { out: new Uint8Array(expanded) });
    } catch {
      throw new Malformed(`the compressed section ${name} is damaged`);
    }
  }

  slice(offset: number, size: number, name: string): Uint8Array {
    return size === 0 ? new Uint8Array(0) : new Cursor(this.bytes, name, offset).take(size);
  }

  table<K extends 'segment' | 'section'>(kind: K): Fields<K>[] {
    const { header, xlen } = this;
    const [name, length, size] = [`the ${kind} table`, header[`${kind}s`], header[`${kind}Size`]];
    if (length > 0 && size !== RECORD_SIZES[xlen][kind])
      throw new Malformed(`${name} has rows of ${size} bytes`);
    const rows = new Cursor(this.bytes, name, header[`${kind}sAt`]);
    return Array.from({ length }, () => readRecord(kind, xlen, rows));
  }
}
