import { grown } from '../../base/arrays';
import type { Xlen } from '../../isa/operands';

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
    return this.append(new TextEncoder().encode(`${text}\0`));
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
    const field = new DataView(new ArrayBuffer(8));
    for (const value of values) {
      field.setBigInt64(0, BigInt(value), true);
      this.append(new Uint8Array(field.buffer, 0, size));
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
