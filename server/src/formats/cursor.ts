import { viewOf } from './bytes';

/** Something in a binary file that cannot be so. The message follows "is broken:". */
export class Malformed extends Error {}

const utf8 = new TextDecoder();
const MAX_STRING = 2 ** 16;

/** Reads little-endian fields one after another, and never past its end. */
export class Cursor {
  private readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    /** What the bytes are, for errors. */
    private readonly name: string,
    public at = 0,
  ) {
    this.view = viewOf(bytes);
  }

  get atEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  u8(): number {
    return this.bytes[this.skip(1)];
  }

  u16(): number {
    return this.view.getUint16(this.skip(2), true);
  }

  u32(): number {
    return this.view.getUint32(this.skip(4), true);
  }

  /** An address, offset or size of 4 or 8 bytes. One of 8 is signed, as addresses are on RV64. */
  word(size: number): number {
    if (size !== 4 && size !== 8) throw new Malformed(`${this.name} has an address of ${size} bytes`);
    const low = this.u32();
    return size === 4 ? low : (this.u32() | 0) * 2 ** 32 + low;
  }

  uleb(): number {
    return this.leb(false);
  }

  sleb(): number {
    return this.leb(true);
  }

  string(): string {
    const length = this.bytes.subarray(this.at, this.at + MAX_STRING).indexOf(0);
    return utf8.decode(this.take(length < 0 ? Infinity : length + 1).subarray(0, -1));
  }

  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  /** A cursor over the next bytes alone. */
  part(length: number): Cursor {
    return new Cursor(this.take(length), this.name);
  }

  /** Returns where it was. */
  skip(length: number): number {
    const start = this.at;
    if (!(start >= 0 && length >= 0 && start + length <= this.bytes.length)) {
      throw new Malformed(`${this.name} is cut off`);
    }
    this.at += length;
    return start;
  }

  private leb(signed: boolean): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.u8();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return signed && byte & 0x40 ? value - 128 * scale : value;
    }
    throw new Malformed(`${this.name} has a number that never ends`);
  }
}

/** NUL-terminated strings, by offset. */
export class StringTable {
  private readonly known = new Map<number, string>();
  /** Names may share their ends, so a small table could otherwise yield gigabytes of them. */
  private allowance: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly name: string,
  ) {
    this.allowance = 2 ** 20 + 8 * bytes.length;
  }

  at(offset: number): string {
    let text = this.known.get(offset);
    if (text === undefined) {
      text = new Cursor(this.bytes, this.name, offset).string();
      this.known.set(offset, text);
      this.allowance -= text.length;
      if (this.allowance < 0) throw new Malformed(`${this.name} overlaps itself too often`);
    }
    return text;
  }
}
