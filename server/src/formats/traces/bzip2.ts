import bzip2 from '@openpgp/unbzip2-stream/lib/bzip2.js';
import { grown } from '../../base/arrays';
import type { Window } from './window';

/** More than the largest block can take when compressed. */
const BLOCK_INPUT = 3 * 2 ** 20;

/**
 * Drives the library's block decoder. Its own stream gathers a block in an array of numbers, which is slow
 * and takes nearly 2 GB for a block of zeros.
 */
export async function* bunzip2(input: Window): AsyncGenerator<Uint8Array> {
  const reader = new BitReader(input);
  const bits = (count: number | null): number => (count === null ? reader.align() : reader.read(count));
  let output = new Uint8Array(2 ** 20);
  let length = 0;
  const put = (byte: number): void => {
    if (length === output.length) output = grown(output, length + 1);
    output[length++] = byte;
  };
  // Parallel compressors write many streams, one after the other.
  while (await reader.refill()) {
    const work = new Int32Array(100_000 * bzip2.header(bits));
    let checksum: number | null = 0;
    while (checksum !== null) {
      await reader.refill();
      length = 0;
      checksum = bzip2.decompress(bits, put, work, work.length, checksum);
      yield output.subarray(0, length);
    }
  }
}

class BitReader {
  /** In bits, from the start of the window. */
  private position = 0;

  constructor(private readonly input: Window) {}

  /** Makes sure of a block's worth, and tells whether anything is left. */
  async refill(): Promise<boolean> {
    this.input.take(this.position >> 3);
    this.position &= 7;
    if (this.input.bytes.length < BLOCK_INPUT) await this.input.fill(2 * BLOCK_INPUT);
    return this.input.bytes.length > 0;
  }

  read(count: number): number {
    const { bytes } = this.input;
    const end = this.position + count;
    if (end > 8 * bytes.length) throw new RangeError('unexpected end of the data');
    let value = 0;
    for (let bit = this.position; bit < end; bit++)
      value = (value << 1) | ((bytes[bit >> 3] >> (~bit & 7)) & 1);
    this.position = end;
    return value;
  }

  align(): number {
    return this.read(-this.position & 7);
  }
}
