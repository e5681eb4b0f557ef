import { MEBIBYTE } from '../../base/numbers';
import type { Caller } from '../caller';
import { exit, fault } from '../halt';
import { MICROSECOND, MILLISECOND, SECOND } from '../system/clock';
import { Errno } from '../system/errno';
import { OpenFile } from '../system/file';
import { PAGE } from '../system/layout';
import { type Call, call } from './call';
import { LINUX_FILE_CALLS } from './linux-files';

const PROCESS_ID = 1000;
const USER_ID = 1000;
const SIGABRT = 6;
const MAP_FIXED = 0x10;
const MAP_ANONYMOUS = 0x20;
const CLOCK_PROCESS_CPUTIME_ID = 2;
const CLOCK_THREAD_CPUTIME_ID = 3;
const STACK_LIMIT = 8 * MEBIBYTE;

/** What static glibc, musl and newlib ask of Linux. An error is a negated Errno in a0. */
export const LINUX_CALLS: readonly Call[] = [
  ...LINUX_FILE_CALLS,
  call(93, 'exit', 'Ends the program with status a0.', (c) => exit(c.int())),
  call(94, 'exit_group', 'Ends the program with status a0.', (c) => exit(c.int())),
  call(96, 'set_tid_address', "Returns the thread's id.", () => PROCESS_ID),
  ignored(98, 'futex'),
  ignored(99, 'set_robust_list'),
  call(101, 'nanosleep', 'Moves simulated time on by the timespec at a0.', sleep),
  call(113, 'clock_gettime', 'Puts the simulated time of clock a0 at a1.', (c) =>
    getTime(c, c.memory.wordSize),
  ),
  call(115, 'clock_nanosleep', 'Moves simulated time on by the timespec at a2.', (c) => sleep(c.skip(2))),
  ignored(124, 'sched_yield'),
  call(129, 'kill', 'Ends the program with signal a1.', (c) => signal(c.skip(1))),
  call(130, 'tkill', 'Ends the program with signal a1.', (c) => signal(c.skip(1))),
  call(131, 'tgkill', 'Ends the program with signal a2.', (c) => signal(c.skip(2))),
  ignored(132, 'sigaltstack'),
  ignored(134, 'rt_sigaction'),
  ignored(135, 'rt_sigprocmask'),
  call(153, 'times', 'Puts the simulated processor time at a0, in hundredths of a second.', (c) => {
    const [buffer, ticks] = [c.pointer(), Number(c.process.clock.busy(c.hart) / (10n * MILLISECOND))];
    if (buffer !== 0) c.memory.setWords(buffer, [ticks, 0, 0, 0]);
    return ticks;
  }),
  call(160, 'uname', 'Describes the system, at a0.', (c) => {
    const names = ['Linux', 'hunch', '6.1.0', '#1', `riscv${c.hart.xlen}`, ''];
    c.memory.setString(c.pointer(), names.map((name) => name.padEnd(64, '\0')).join('\0'));
    return 0;
  }),
  call(169, 'gettimeofday', 'Puts the simulated time at a0.', getTimeOfDay),
  call(172, 'getpid', "Returns the process's id.", () => PROCESS_ID),
  ...['getuid', 'geteuid', 'getgid', 'getegid'].map((name, i) =>
    call(174 + i, name, 'Returns the id of the user or group.', () => USER_ID),
  ),
  call(178, 'gettid', "Returns the thread's id.", () => PROCESS_ID),
  call(214, 'brk', 'Moves the end of the heap to a0, if it can; returns where it is.', (c) => {
    c.process.heap.moveBreak(c.memory, c.pointer());
    return c.process.heap.break;
  }),
  call(215, 'munmap', 'Gives back the a1 bytes at a0.', (c) => {
    c.process.heap.unmap(c.pointer(), c.size());
    return 0;
  }),
  call(216, 'mremap', 'Always fails, which makes C libraries copy instead.', () => -Errno.ENOMEM),
  call(222, 'mmap', 'Maps a1 bytes of zeros, or a copy of file a4; returns their address.', mapMemory),
  ignored(226, 'mprotect'),
  ignored(233, 'madvise'),
  ignored(259, 'riscv_flush_icache'),
  call(261, 'prlimit64', "Puts a resource's limits at a3.", (c) => {
    const buffer = c.skip(3).pointer();
    if (buffer !== 0) c.memory.setWords(buffer, [STACK_LIMIT, STACK_LIMIT], 8);
    return 0;
  }),
  call(278, 'getrandom', 'Fills a1 bytes at a0 from a seeded generator.', (c) => {
    const [buffer, length] = [c.pointer(), Math.min(c.size(), 2 ** 16)];
    c.memory.write(buffer, c.process.random.bytes(length));
    return length;
  }),
  call(403, 'clock_gettime64', 'Puts the simulated time of clock a0 at a1.', (c) => getTime(c, 8)),
];

function ignored(number: number, name: string): Call {
  return call(number, name, 'Succeeds without any effect.', () => 0);
}

function signal(c: Caller): number {
  const number = c.int();
  if (number === 0) return 0;
  return fault(number === SIGABRT ? 'the program aborted' : `the program sent itself signal ${number}`);
}

export function getTimeOfDay(c: Caller): number {
  return storeTime(c, c.process.clock.now(c.hart), MICROSECOND, 8);
}

export function getTime(c: Caller, fieldSize: number): number {
  const { clock } = c.process;
  const busyOnly = [CLOCK_PROCESS_CPUTIME_ID, CLOCK_THREAD_CPUTIME_ID].includes(c.int());
  return storeTime(c, busyOnly ? clock.busy(c.hart) : clock.now(c.hart), 1n, fieldSize);
}

/** Seconds, then the rest in `unit`s, at the next argument. */
function storeTime(c: Caller, time: bigint, unit: bigint, fieldSize: number): number {
  const buffer = c.pointer();
  if (buffer !== 0)
    c.memory.setWords(buffer, [Number(time / SECOND), Number((time % SECOND) / unit)], fieldSize);
  return 0;
}

function sleep(c: Caller): number {
  const time = c.list();
  c.process.clock.sleep(BigInt(time.size()) * SECOND + BigInt(time.size()));
  return 0;
}

function mapMemory(c: Caller): number {
  const [wanted, length] = [c.pointer(), c.size()];
  const [flags, descriptor, offset] = [c.skip(1).int(), c.int(), c.size()];
  const { heap } = c.process;
  const stream = c.files.get(descriptor);
  if (length === 0) return -Errno.EINVAL;
  // RV32 counts the offset in pages.
  const from = c.hart.xlen === 32 ? offset * PAGE : offset;
  const file = stream instanceof OpenFile ? stream : undefined;
  const contents = flags & MAP_ANONYMOUS ? new Uint8Array(0) : (file?.readAt(from, length) ?? -Errno.ENODEV);
  if (typeof contents === 'number') return contents;
  // musl guards the start of its heap with a fixed mapping, which is memory already.
  const fixed = flags & MAP_FIXED && (heap.covers(wanted) || heap.mapAt(c.memory, wanted, length));
  if (fixed) c.memory.fill(wanted, length);
  const start = fixed ? wanted : flags & MAP_FIXED ? undefined : heap.map(c.memory, length);
  if (start === undefined) return -Errno.ENOMEM;
  c.memory.write(start, contents);
  return start;
}
