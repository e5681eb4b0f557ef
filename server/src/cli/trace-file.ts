import { closeSync, fstatSync, openSync, statSync } from 'node:fs';
import { looksLikeTrace, type TraceSource } from '../analysis/session';
import { readChunk } from './stdio';

const HEAD_BYTES = 1 << 16;
const CHUNK_BYTES = 1 << 18;

/**
 * The file as a branch trace, or undefined if it is something else. A pipe, or `-` for stdin, can only be a
 * trace. `onProgress` gets the share read so far.
 */
export function openTrace(path: string, onProgress?: (share: number) => void): TraceSource | undefined {
  const piped = isPipe(path);
  if (!piped && !isTraceFile(path)) return undefined;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const fd = path === '-' ? 0 : openSync(path, 'r');
    try {
      const { size } = fstatSync(fd);
      const buffer = new Uint8Array(CHUNK_BYTES);
      let done = 0;
      for (let chunk; (chunk = readChunk(fd, buffer)).length > 0;) {
        yield chunk;
        if (!piped) onProgress?.((done += chunk.length) / size);
      }
    } finally {
      if (path !== '-') closeSync(fd);
    }
  }
  return { path, chunks: chunks() };
}

export function isPipe(path: string): boolean {
  return path === '-' || (attempt(() => statSync(path).isFIFO()) ?? false);
}

export function isTraceFile(path: string): boolean {
  const head = attempt(() => {
    if (!statSync(path).isFile()) return undefined;
    const fd = openSync(path, 'r');
    try {
      return readChunk(fd, new Uint8Array(HEAD_BYTES));
    } finally {
      closeSync(fd);
    }
  });
  return head !== undefined && looksLikeTrace(head);
}

/** A file that cannot be read is no trace. Loading it as a program then says what is wrong. */
function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
