import { grown } from '../../base/arrays';

/** The unread part of a stream of chunks, which grows on demand. */
export class Window {
  bytes: Uint8Array = new Uint8Array(0);
  /** Of `bytes` in the stream. */
  offset = 0;
  /** Whether `bytes` is all that is left. */
  isLast = false;
  /** What the stream threw, to be told from the errors of whoever reads it. */
  failure: unknown;
  private store = new Uint8Array(0);
  private readonly chunks: AsyncIterator<Uint8Array>;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** Reads until there are `length` bytes or the stream ends. It overwrites the bytes taken so far. */
  async fill(length: number): Promise<void> {
    while (this.bytes.length < length && !this.isLast) {
      const next = await this.chunks.next().catch((error: unknown) => {
        throw (this.failure = error);
      });
      if (next.done) this.isLast = true;
      else this.append(next.value);
    }
  }

  take(length: number): Uint8Array {
    const taken = this.bytes.subarray(0, length);
    this.bytes = this.bytes.subarray(length);
    this.offset += taken.length;
    return taken;
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private append(chunk: Uint8Array): void {
    const { byteOffset, length } = this.bytes;
    if (byteOffset > 0) this.store.copyWithin(0, byteOffset, byteOffset + length);
    this.store = grown(this.store, length + chunk.length);
    this.store.set(chunk, length);
    this.bytes = this.store.subarray(0, length + chunk.length);
  }
}
