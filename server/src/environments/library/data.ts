import type { Caller } from '../caller';

const FILE_SIZE = 32;

/** Where the library's variables lie in its memory. */
export const enum Data {
  Errno = 0,
  /** Where `strtok` goes on. */
  NextToken = 8,
  /** Newlib's per-thread record: errno, then the three standard streams. */
  Reentrancy = 16,
  /** Three of glibc's tables of characters, each behind a pointer to it. */
  ClassTable = 64,
  LowerTable = 64 + 2048,
  UpperTable = 64 + 4096,
  /** A FILE for each descriptor. */
  Files = 64 + 6144,
  /** What `strerror` returned last. */
  ErrorText = 3 * 4096 - 64,
  /** The code that calls the program back, on a page of its own. */
  Driver = 3 * 4096,
  End = 4 * 4096,
}

export function reserveLibraryData({ process, memory }: Caller): void {
  process.libraryData = process.heap.map(memory, Data.End) ?? 0;
  process.errnoAddress = process.libraryData + Data.Errno;
}

export function addressOf({ process }: Caller, variable: Data): number {
  return process.libraryData + variable;
}

export function fileOf(c: Caller, descriptor: number): number {
  return addressOf(c, Data.Files) + descriptor * FILE_SIZE;
}

export function descriptorOf(c: Caller, file: number): number {
  return (file - addressOf(c, Data.Files)) / FILE_SIZE;
}
