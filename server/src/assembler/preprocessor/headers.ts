import type { SourceFile } from '../../base/files';

// prettier-ignore
const CALLS = {
  getcwd: 17, dup: 23, fcntl: 25, ioctl: 29, mkdirat: 34, unlinkat: 35, ftruncate: 46, faccessat: 48, chdir: 49,
  openat: 56, close: 57, lseek: 62, read: 63, write: 64, readv: 65, writev: 66, pread64: 67, pwrite64: 68,
  newfstatat: 79, fstat: 80, sync: 81, fsync: 82, exit: 93, exit_group: 94, nanosleep: 101, clock_gettime: 113,
  kill: 129, times: 153, uname: 160, gettimeofday: 169, getpid: 172, getuid: 174, brk: 214, munmap: 215,
  mmap: 222, mprotect: 226, getrandom: 278,
};

const KERNEL_HEADERS = ['asm/unistd.h', 'asm-generic/unistd.h', 'linux/unistd.h'];
const LIBRARY_HEADERS = ['sys/syscall.h', 'syscall.h'];

/** Stands in for a header of Linux's call numbers, which users without a toolchain do not have. */
export function systemHeader(name: string): SourceFile | undefined {
  if (!KERNEL_HEADERS.includes(name) && !LIBRARY_HEADERS.includes(name)) return undefined;
  const prefixes = LIBRARY_HEADERS.includes(name) ? ['__NR_', 'SYS_'] : ['__NR_'];
  const lines = Object.entries(CALLS).flatMap(([call, number]) =>
    prefixes.map((prefix) => `#define ${prefix}${call} ${number}\n`),
  );
  return { path: `<${name}>`, text: lines.join('') };
}
