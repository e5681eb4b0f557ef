import { readSync, writeSync } from 'node:fs';
import { formatProblem, InputError, type Problem } from '../base/problem';
import { printableLines } from '../base/text';
import { describeFileError, errorCode } from '../host/files';

const CHUNK_BYTES = 1 << 16;

/** The reader of our output has gone, as in `hunch ... | head`. There is nothing to report. */
export class ClosedPipe extends Error {}

/** Gathers small writes. They are synchronous, so a slow reader slows the run instead of filling memory. */
export class Writer {
  private readonly buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  private length = 0;

  constructor(private readonly sink: (bytes: Uint8Array) => void) {}

  write(data: string | Uint8Array): void {
    const most = typeof data === 'string' ? 3 * data.length : data.length;
    if (this.length + most > CHUNK_BYTES) this.flush();
    if (most > CHUNK_BYTES) this.sink(typeof data === 'string' ? Buffer.from(data) : data);
    else if (typeof data === 'string') this.length += this.buffer.write(data, this.length);
    else {
      this.buffer.set(data, this.length);
      this.length += data.length;
    }
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.sink(this.buffer.subarray(0, length));
  }
}

export const stdout = new Writer((bytes) => writeAll(1, bytes));

/** At once, and after what stdout holds, so that the two keep their order on a terminal. */
export function writeStderr(data: string | Uint8Array): void {
  stdout.flush();
  writeAll(2, typeof data === 'string' ? Buffer.from(data) : data);
}

export function printProblems(problems: readonly Problem[]): void {
  for (const problem of problems) writeStderr(`${printableLines(formatProblem(problem))}\n`);
}

/** `JSON.stringify` escapes only the control characters below the space. */
export function printJson(value: object): void {
  const escape = (char: string): string => `\\u00${char.charCodeAt(0).toString(16)}`;
  stdout.write(`${JSON.stringify(value, null, 2).replace(/[\x7f-\x9f]/g, escape)}\n`);
}

/** Waits for the next bytes of a file, pipe or terminal, and puts them in `chunk`. Empty at its end. */
export function readChunk(fd: number, chunk = new Uint8Array(CHUNK_BYTES)): Uint8Array {
  for (;;) {
    try {
      return chunk.subarray(0, readSync(fd, chunk));
    } catch (error) {
      // Windows ends a pipe with an error, and a closed stdin is as good as an empty one.
      if (['EOF', 'EBADF'].includes(errorCode(error))) return chunk.subarray(0, 0);
      if (!waitedToRetry(error)) throw new InputError(`cannot read the input: ${describeFileError(error)}`);
    }
  }
}

function writeAll(fd: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(fd, bytes, done);
    } catch (error) {
      if (['EPIPE', 'ECONNRESET'].includes(errorCode(error))) throw new ClosedPipe();
      if (!waitedToRetry(error)) throw new InputError(`cannot write the output: ${describeFileError(error)}`);
    }
  }
}

/** A descriptor that another process made non-blocking can only be polled. */
function waitedToRetry(error: unknown): boolean {
  if (!['EAGAIN', 'EINTR'].includes(errorCode(error))) return false;
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
  return true;
}
