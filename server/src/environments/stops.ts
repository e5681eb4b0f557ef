import type { HartState } from '../machine/environment';
import type { Stop } from '../machine/io';
import { Halt } from './halt';
import type { Process } from './system/process';

/**
 * Runs a call or a device access and tells whether it stopped the program. One that lacks input leaves what
 * it did read unread, to be run again. `reads` says what it wanted.
 */
export function stopOf(
  hart: HartState,
  { files }: Process,
  reads: string,
  work: () => void,
): Stop | undefined {
  const { position } = files.stdin;
  try {
    work();
    return undefined;
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
    const { pc } = hart;
    if (error.reason === 'exit' || error.reason === 'fault') {
      const unsaved = files.flushAll();
      if (unsaved === undefined && error.reason === 'exit')
        return { reason: 'exit', exitCode: error.exitCode };
      return { reason: 'fault', pc, message: error.message || `cannot write the file ${unsaved}` };
    }
    files.stdin.position = position;
    const ended = error.reason === 'input ended' && position > 0;
    const message = `the program is waiting to read ${reads}${ended ? ', but the input has run out' : ''}`;
    return { reason: 'input', pc, message };
  }
}
