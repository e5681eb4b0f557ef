import { type Cursor, Malformed, type StringTable } from '../cursor';

/** One compilation unit's part of a debug section. */
export interface Unit {
  /** After the version. */
  readonly body: Cursor;
  readonly version: number;
  /** Of an offset into another section: 4, or 8 in 64-bit DWARF. */
  readonly offsetSize: number;
  readonly strings: DebugStrings;
}

/** `.debug_str` and `.debug_line_str`. */
export interface DebugStrings {
  readonly common: StringTable;
  readonly lines: StringTable;
}

export function nextUnit(section: Cursor, strings: DebugStrings): Unit {
  const short = section.u32();
  const offsetSize = short === 0xffffffff ? 8 : 4;
  const body = section.part(offsetSize === 8 ? section.word(8) : short);
  const version = body.u16();
  if (version < 2 || version > 5) throw new Malformed(`DWARF version ${version} is not known`);
  return { body, version, offsetSize, strings };
}

/**
 * Reads a value, by its `DW_FORM`. These are the forms that occur in line tables, and in the first entry of a
 * unit before DWARF 5. After any other, the rest cannot be read.
 */
export const FORMS: Partial<Record<number, (unit: Unit, addressSize: number) => string | number>> = {
  0x01: ({ body }, addressSize) => body.word(addressSize), // addr
  0x05: ({ body }) => body.u16(), // data2
  0x06: ({ body }) => body.u32(), // data4
  0x07: ({ body }) => body.word(8), // data8
  0x08: ({ body }) => body.string(), // string
  0x09: ({ body }) => body.skip(body.uleb()), // block
  0x0b: ({ body }) => body.u8(), // data1
  0x0c: ({ body }) => body.u8(), // flag
  0x0d: ({ body }) => body.sleb(), // sdata
  0x0e: ({ body, offsetSize, strings }) => strings.common.at(body.word(offsetSize)), // strp
  0x0f: ({ body }) => body.uleb(), // udata
  0x17: ({ body, offsetSize }) => body.word(offsetSize), // sec_offset
  0x19: () => 1, // flag_present
  0x1e: ({ body }) => body.skip(16), // data16
  0x1f: ({ body, offsetSize, strings }) => strings.lines.at(body.word(offsetSize)), // line_strp
};
