export const END = -1;
export const NEWLINE = 10;
const MAX_LINE = 2 ** 24;

/** What a file descriptor refers to. */
export abstract class Stream {
  /** Of the next byte to read. */
  position = 0;
  /** The position when the present call began, to which it goes back if that has to wait. */
  mark = 0;
  /** C's end-of-file indicator. */
  ended = false;
  abstract readonly readable: boolean;
  abstract readonly writable: boolean;

  /** Some of the bytes from `position` on; none at the end. */
  protected abstract available(): Uint8Array;
  /** The count, or a negated Errno. */
  abstract write(bytes: Uint8Array): number;

  /** The system call, which reads no further than it is asked to. */
  read(length: number): Uint8Array | number {
    return this.readSome(length);
  }

  /** The next byte, which stays unread, or END. */
  peek(): number {
    return this.available()[0] ?? END;
  }

  next(): number {
    const byte = this.peek();
    if (byte !== END) this.position++;
    return byte;
  }

  /** As `read` in POSIX: it waits for one byte, but not for all. */
  readSome(length: number): Uint8Array {
    if (length === 0) return new Uint8Array(0);
    const bytes = this.available().subarray(0, length);
    this.position += bytes.length;
    return bytes;
  }

  /** Up to and including the delimiter, or `limit` bytes, or what is left. */
  readLine(limit = MAX_LINE, delimiter = NEWLINE): string {
    let line = '';
    for (let byte = END; byte !== delimiter && line.length < limit; line += String.fromCharCode(byte)) {
      byte = this.next();
      if (byte === END) break;
    }
    return line;
  }
}
