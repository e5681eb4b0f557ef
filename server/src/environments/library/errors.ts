import type { Caller, Functions } from '../caller';
import { toBytes } from '../system/bytes';
import { errorText } from '../system/errno';
import { addressOf, Data } from './data';

export const ERRORS: Functions = {
  '__errno_location __errno': (c) => c.process.errnoAddress,
  strerror(c) {
    const text = addressOf(c, Data.ErrorText);
    c.memory.setString(text, errorText(c.int()));
    return text;
  },
  perror(c) {
    const prefix = c.pointer();
    const label = prefix === 0 ? '' : c.memory.string(prefix);
    const text = errorText(Number(c.memory.integer(c.process.errnoAddress, 4)));
    c.files.stderr.write(toBytes(`${label && `${label}: `}${text}\n`));
  },
};

/** Turns a negated Errno into C's -1 and `errno`. */
export function withErrno(c: Caller, result: number): number {
  if (result < 0) c.memory.setInteger(c.process.errnoAddress, 4, -result);
  return Math.max(result, -1);
}
