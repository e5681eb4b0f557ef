import { type Cursor, Malformed, type StringTable } from '../cursor';

/** One compilation unit's part of a debug section. */
export interface Unit {
  /** After the version. */
  readonly body: Cursor;
  readonly version: number;
  /** Of an offset into another section: 4, or 8 in 64-bit DWARF. */
  readonly offsetSize: number;
}

/** `.debug_str` and `.debug_line_str`. */
export interface DebugStrings {
  readonly common: StringTable;
  readonly lines: StringTable;
}

export function nextUnit(section: Cursor): Unit {
  const short = section.u32();
  const offsetSize = short === 0xffffffff ? 8 : 4;
  const body = section.part(offsetSize === 8 ? section.word(8) : short);
  const version = body.u16();
  if (version < 2 || version > 5) throw new Malformed(`DWARF version ${version} is not known`);
  return { body, version, offsetSize };
}

/** The forms that occur in line tables, and in the first entry of a unit before DWARF 5. */
const enum Form {
  Address = 0x01,
  Data2 = 0x05,
  Data4 = 0x06,
  Data8 = 0x07,
  String = 0x08,
  Block = 0x09,
  Data1 = 0x0b,
  Flag = 0x0c,
  Signed = 0x0d,
  StringOffset = 0x0e,
  Unsigned = 0x0f,
  SectionOffset = 0x17,
  FlagPresent = 0x19,
  Data16 = 0x1e,
  LineStringOffset = 0x1f,
}

/** Undefined for a form that is not known, after which the rest cannot be read. */
export function readValue(
  { body, offsetSize }: Unit,
  form: Form,
  strings: DebugStrings,
  addressSize: number,
): string | number | undefined {
  switch (form) {
    case Form.String:
      return body.string();
    case Form.StringOffset:
      return strings.common.at(body.word(offsetSize));
    case Form.LineStringOffset:
      return strings.lines.at(body.word(offsetSize));
    case Form.Address:
      return body.word(addressSize);
    case Form.SectionOffset:
      return body.word(offsetSize);
    case Form.Data1:
    case Form.Flag:
      return body.u8();
    case Form.Data2:
      return body.u16();
    case Form.Data4:
      return body.u32();
    case Form.Data8:
      return body.word(8);
    case Form.Data16:
      return body.skip(16);
    case Form.Block:
      return body.skip(body.uleb());
    case Form.Signed:
      return body.sleb();
    case Form.Unsigned:
      return body.uleb();
    case Form.FlagPresent:
      return 1;
    default:
      return undefined;
  }
}
