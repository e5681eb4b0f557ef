import type { Caller } from '../caller';
import { toBytes } from '../system/bytes';
import { Errno } from '../system/descriptors';
import { addressOf, Data } from './data';
import type { Functions } from './function';

const TEXTS: Readonly<Partial<Record<number, string>>> = {
  0: 'Success',
  [Errno.NoEntry]: 'No such file or directory',
  [Errno.BadDescriptor]: 'Bad file descriptor',
  [Errno.NoMemory]: 'Cannot allocate memory',
  [Errno.Access]: 'Permission denied',
  [Errno.Exists]: 'File exists',
  [Errno.Invalid]: 'Invalid argument',
  [Errno.TooManyFiles]: 'Too many open files',
  [Errno.IllegalSeek]: 'Illegal seek',
  [Errno.Range]: 'Numerical result out of range',
};

export const ERRORS: Functions = {
  '__errno_location __errno': (c) => c.process.errnoAddress,
  strerror(c) {
    const text = addressOf(c, Data.ErrorText);
    c.memory.setString(text, textOf(c.int()));
    return text;
  },
  perror(c) {
    const prefix = c.pointer();
    const label = prefix === 0 ? '' : c.memory.string(prefix);
    const text = textOf(Number(c.memory.integer(c.process.errnoAddress, 4)));
    c.files.stderr.write(toBytes(`${label && `${label}: `}${text}\n`));
  },
};

/** Turns a negated Errno into C's -1 and `errno`. */
export function withErrno(c: Caller, result: number): number {
  if (result < 0) c.memory.setInteger(c.process.errnoAddress, 4, -result);
  return Math.max(result, -1);
}

function textOf(errno: number): string {
  return TEXTS[errno] ?? `Unknown error ${errno}`;
}
