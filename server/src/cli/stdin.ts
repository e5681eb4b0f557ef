import { grown } from '../base/arrays';
import type { ProgramIo } from '../analysis/session';
import { whileBlocked } from './output';
import { readChunk, stdout } from './stdio';

/** The command's stdin as a program's input. Nothing is read before the program asks. */
export function streamedStdin(): ProgramIo['read'] {
  let start = 0;
  let chunk: Uint8Array = new Uint8Array(0);
  let ended = false;
  return (offset) => {
    while (offset >= start + chunk.length && !ended) {
      stdout.flush();
      const next = whileBlocked(() => readChunk(0));
      ended = next.length === 0;
      if (ended) break;
      start += chunk.length;
      chunk = next;
    }
    return chunk.subarray(offset - start);
  };
}

/** The same, but kept, for a job that runs more than once. */
export function keptStdin(): ProgramIo['read'] {
  const more = streamedStdin();
  let kept = new Uint8Array(0);
  let length = 0;
  return (offset) => {
    const chunk = offset >= length ? more(length) : undefined;
    if (chunk) {
      kept = grown(kept, length + chunk.length);
      kept.set(chunk, length);
      length += chunk.length;
    }
    return kept.subarray(offset, length);
  };
}
