import { grown } from '../base/arrays';
import type { ProgramIo } from '../analysis/session';
import { whileBlocked } from './output';
import { readChunk, stdout } from './stdio';

/** The command's stdin as a program's input, read when the program asks. A job that runs twice needs it `kept`. */
export function stdinOf(use: 'streamed' | 'kept'): ProgramIo['read'] {
  let [start, end, ended] = [0, 0, false];
  let bytes: Uint8Array = new Uint8Array(0);
  return (offset) => {
    while (offset >= end && !ended) {
      stdout.flush();
      const next = whileBlocked(() => readChunk(0));
      ended = next.length === 0;
      if (use === 'kept') (bytes = grown(bytes, end + next.length)).set(next, end);
      else if (!ended) [bytes, start] = [next, end];
      end += next.length;
    }
    return bytes.subarray(offset - start, end - start);
  };
}
