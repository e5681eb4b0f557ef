import { grown } from '../../base/arrays';
import type { Xlen } from '../../isa/operands';

const utf8 = new TextEncoder();

/** Little-endian fields, one after another. */
export class Records {
  private buffer = new Uint8Array(0);
  length = 0;

  constructor(readonly xlen: Xlen = 32) {}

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
    this.buffer = grown(this.buffer, this.length + 3 * text.length + 1);
    this.length += utf8.encodeInto(text, this.buffer.subarray(this.length)).written + 1;
    return this;
  }

  halves(...values: number[]): this {
    return this.integers(2, values);
  }

  words(...values: number[]): this {
    return this.integers(4, values);
  }

  /** Fields that are as wide as an address. */
  addresses(...values: number[]): this {
    return this.integers(this.xlen / 8, values);
  }

  private integers(size: number, values: readonly number[]): this {
    this.buffer = grown(this.buffer, this.length + size * values.length);
    for (let rest of values) {
      for (let i = 0; i < size; i++, rest = Math.floor(rest / 256)) this.buffer[this.length++] = rest;
    }
    return this;
  }
}

export class StringTable {
  private readonly records = new Records().text('');

  get bytes(): Uint8Array {
    return this.records.bytes;
  }

  /** Returns the text's offset. */
  add(text: string): number {
    const offset = this.records.length;
    this.records.text(text);
    return offset;
  }
}
