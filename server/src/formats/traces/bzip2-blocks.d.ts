declare module '@openpgp/unbzip2-stream/lib/bzip2.js' {
  /** Reads that many bits; null skips to the next byte. */
  type Bits = (count: number | null) => number;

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
