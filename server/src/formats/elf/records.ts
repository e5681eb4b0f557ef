// The records of an ELF file, declared once for the reader and the writer.
import { grown } from '../../base/arrays';
import type { Xlen } from '../../isa/operands';
import type { Cursor } from '../cursor';

/** A field as wide as an address. */
const WORD = 0;

/** Each field's size in bytes, in ELF32's order. The header's follow its 16 bytes of identity. */
// prettier-ignore
const FIELDS = {
  header: {
    type: 2, machine: 2, version: 4, entry: WORD, segmentsAt: WORD, sectionsAt: WORD, flags: 4,
    headerSize: 2, segmentSize: 2, segments: 2, sectionSize: 2, sections: 2, namesIndex: 2,
  },
  segment: {
    // A bare-metal loader puts it at `loadAddress`; start-up code may copy it from there to `address`.
    type: 4, offset: WORD, address: WORD, loadAddress: WORD,
    fileSize: WORD, size: WORD, flags: 4, alignment: WORD,
  },
  section: {
    nameAt: 4, type: 4, flags: WORD, address: WORD, offset: WORD, size: WORD,
    link: 4, info: 4, alignment: WORD, entrySize: WORD,
  },
  symbol: { nameAt: 4, value: WORD, size: WORD, info: 1, other: 1, section: 2 },
};

type Kind = keyof typeof FIELDS;
export type Fields<K extends Kind> = Readonly<(typeof FIELDS)[K]>;

/** ELF64 moves these to the front, to align the wide ones. */
const FIRST_IN_64: Partial<Record<Kind, object>> = {
  segment: { type: 0, flags: 0 },
  symbol: { nameAt: 0, info: 0, other: 0, section: 0 },
};

function layout(kind: Kind, xlen: Xlen): [name: string, size: number][] {
  const fields = Object.entries<number>({ ...(xlen === 64 && FIRST_IN_64[kind]), ...FIELDS[kind] });
  return fields.map(([name, size]) => [name, size || xlen / 8]);
}

export function readRecord<K extends Kind>(kind: K, xlen: Xlen, cursor: Cursor): Fields<K> {
  const read = (size: number): number =>
    size === 1 ? cursor.u8() : size === 2 ? cursor.u16() : cursor.word(size);
  return Object.fromEntries(layout(kind, xlen).map(([name, size]) => [name, read(size)])) as Fields<K>;
}

const utf8 = new TextEncoder();

/** Little-endian fields, one after another. */
export class Records {
  private buffer = new Uint8Array(0);
  length = 0;

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  append(bytes: ArrayLike<number>): this {
    this.buffer = grown(this.buffer, this.length + bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** With a zero after it. */
  text(text: string): this {
    return this.append(utf8.encode(`${text}\0`));
  }

  integer(size: number, value: number): this {
    this.buffer = grown(this.buffer, this.length + size);
    for (let i = 0; i < size; i++, value = Math.floor(value / 256)) this.buffer[this.length++] = value;
    return this;
  }

  /** The fields that are left out are 0. */
  record<K extends Kind>(kind: K, xlen: Xlen, fields: Partial<Fields<K>>): this {
    for (const [name, size] of layout(kind, xlen))
      this.integer(size, (fields as Record<string, number>)[name] ?? 0);
    return this;
  }
}
