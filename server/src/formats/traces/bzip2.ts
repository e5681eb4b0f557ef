import bitIterator from '@openpgp/unbzip2-stream/lib/bit_iterator.js';
import bzip2 from '@openpgp/unbzip2-stream/lib/bzip2.js';
import { grown } from '../../base/arrays';
import type { Window } from './window';

/** More than the largest block can take when compressed. */
const BLOCK_INPUT = 3 * 2 ** 20;
const PIECE = 2 ** 16;

/**
 * Drives the library's block decoder. Its own stream gathers a block in an array of numbers, which is slow
 * and takes nearly 2 GB for a block of zeros.
 */
export async function* bunzip2(input: Window): AsyncGenerator<Uint8Array> {
  const bits = bitIterator(() => {
    if (input.bytes.length === 0) throw new RangeError('unexpected end of the data');
    return input.take(PIECE).slice();
  });
  /** Makes sure of a block's worth, and tells whether anything is left. */
  const refill = async (): Promise<boolean> => {
    if (input.bytes.length < BLOCK_INPUT) await input.fill(2 * BLOCK_INPUT);
    return bits.bytesRead < input.offset + input.bytes.length;
  };
  let output = new Uint8Array(2 ** 20);
  let length = 0;
  const put = (byte: number): void => {
    if (length === output.length) output = grown(output, length + 1);
    output[length++] = byte;
  };
  // Parallel compressors write many streams, one after the other.
  while (await refill()) {
    const work = new Int32Array(100_000 * bzip2.header(bits));
    let checksum: number | null = 0;
    while (checksum !== null) {
      await refill();
      length = 0;
      checksum = bzip2.decompress(bits, put, work, work.length, checksum);
      yield output.subarray(0, length);
    }
  }
}
