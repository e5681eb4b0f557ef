declare module '@openpgp/unbzip2-stream/lib/bit_iterator.js' {
  export type Bits = ((count: number) => number) & { readonly bytesRead: number };
  export default function bitIterator(nextPiece: () => Uint8Array): Bits;
}

declare module '@openpgp/unbzip2-stream/lib/bzip2.js' {
  import type { Bits } from '@openpgp/unbzip2-stream/lib/bit_iterator.js';

  const bzip2: {
    /** Reads a stream's header and gives its block size, in 100,000s of bytes. */
    header(bits: Bits): number;
    /** Decodes one block and gives the stream's checksum so far, or null at the stream's end. */
    decompress(
      bits: Bits,
      put: (byte: number) => void,
      work: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
