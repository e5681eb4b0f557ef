import type { Functions } from '../caller';
import { readInto } from '../calls/call';
import { getTime, getTimeOfDay } from '../calls/linux';
import { modeOfLinuxFlags } from '../calls/open-modes';
import { MICROSECOND, SECOND } from '../system/clock';
import { OpenFile } from '../system/file';
import { withErrno } from './errors';

/** Time, and the C names of the commonest system calls. */
export const POSIX: Functions = {
  clock: (c) => c.returnInteger(c.process.clock.busy(c.hart) / MICROSECOND, 64),
  time(c) {
    const [target, seconds] = [c.pointer(), c.process.clock.now(c.hart) / SECOND];
    if (target !== 0) c.memory.setInteger(target, 8, seconds);
    c.returnInteger(seconds, 64);
  },
  difftime: (c) => c.returnFloat(Number(c.signed(64) - c.signed(64)), 64),
  clock_gettime: (c) => getTime(c, 8),
  gettimeofday: getTimeOfDay,
  sleep(c) {
    c.process.clock.sleep(BigInt(c.int()) * SECOND);
    return 0;
  },
  usleep(c) {
    c.process.clock.sleep(BigInt(c.int()) * MICROSECOND);
    return 0;
  },
  open: (c) => withErrno(c, c.files.open(c.string(), modeOfLinuxFlags(c.int()))),
  close: (c) => withErrno(c, c.files.close(c.int())),
  read: (c) => withErrno(c, readInto(c, c.int(), c.pointer(), c.size())),
  write: (c) => withErrno(c, c.files.write(c.int(), c.buffer())),
  lseek: (c) => withErrno(c, c.files.seek(c.int(), Number(c.long()), c.int())),
  isatty(c) {
    const stream = c.files.get(c.int());
    return Number(stream !== undefined && !(stream instanceof OpenFile));
  },
  sbrk: (c) => c.process.heap.extend(c.memory, Number(c.long())) ?? -1,
};
