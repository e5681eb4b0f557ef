import { findSymbol } from '../../program/program';
import type { Caller } from '../caller';
import { Errno } from '../system/errno';
import { OpenFile } from '../system/file';
import { checkedLength } from '../system/memory';
import { type Call, call, readInto, stored } from './call';
import { modeOfLinuxFlags, modeOfRarsFlags } from './open-modes';

const TCGETS = 0x5401;
const TIOCGWINSZ = 0x5413;
const MAX_VECTORS = 1024;
const REGULAR_FILE = 0o100644;
const TERMINAL = 0o020620;
/** The length of each structure, and where its fields are. */
const STAT = { length: 128, mode: 16, size: 48, blockSize: 56 };
const STATX = { length: 256, mode: 28, size: 40, blockSize: 4 };

/** The standard streams pass for a terminal, so that C libraries print each line as it is finished. */
export const LINUX_FILE_CALLS: readonly Call[] = [
  call(17, 'getcwd', 'Puts the working folder in the a1 bytes at a0.', (c) => {
    const buffer = c.pointer();
    if (c.size() < 2) return -Errno.ERANGE;
    c.memory.setString(buffer, '/');
    return 2;
  }),
  call(25, 'fcntl', 'Controls file a0; its flags are always 0.', (c) =>
    c.files.withFile(c.int(), 0, () => 0),
  ),
  call(29, 'ioctl', 'Asks whether file a0 is a terminal.', ioctl),
  call(46, 'ftruncate', 'Sets the size of file a0 to a1.', (c) =>
    c.files.withFile(c.int(), -Errno.EINVAL, (file) => {
      const size = Number(c.long());
      return file.writable && size >= 0 ? file.resize(size) : -Errno.EINVAL;
    }),
  ),
  call(48, 'faccessat', 'Asks whether the file named at a1 exists.', (c) => withPath(c, () => 0)),
  call(56, 'openat', 'Opens the file named at a1 with the flags in a2; returns its descriptor.', (c) =>
    c.files.open(c.skip(1).string(), { ...modeOfLinuxFlags(c.int()), permissions: c.int() }),
  ),
  call(57, 'close', 'Closes file a0.', (c) => c.files.close(c.int())),
  call(62, 'lseek', 'Moves file a0 to a1 from its start, position or end (a2 = 0, 1, 2).', seek),
  call(63, 'read', 'Reads up to a2 bytes from file a0 to a1; returns the count, 0 at the end.', (c) =>
    readInto(c, c.int(), c.pointer(), c.size()),
  ),
  call(64, 'write', 'Writes a2 bytes at a1 to file a0; returns the count.', (c) =>
    c.files.write(c.int(), c.buffer()),
  ),
  call(65, 'readv', 'Reads from file a0 into the a2 buffers listed at a1.', readVectors),
  call(66, 'writev', 'Writes the a2 buffers listed at a1 to file a0.', (c) => {
    // As one write, so that nobody's append comes between the pieces.
    const [descriptor, [pieces, length]] = [c.int(), vectors(c)];
    const bytes = new Uint8Array(checkedLength(length));
    let at = 0;
    for (const [buffer, size] of pieces) bytes.set(c.memory.read(buffer, size), (at += size) - size);
    return c.files.write(descriptor, bytes);
  }),
  call(67, 'pread64', 'Reads up to a2 bytes from offset a3 of file a0 to a1.', (c) =>
    atOffset(c, 'readable'),
  ),
  call(68, 'pwrite64', 'Writes a2 bytes at a1 to offset a3 of file a0.', (c) => atOffset(c, 'writable')),
  call(78, 'readlinkat', 'Reads a symbolic link; there are none.', () => -Errno.ENOENT),
  call(79, 'fstatat', 'Describes the file named at a1, at a2.', (c) =>
    withPath(c, (descriptor) => describe(c, descriptor, STAT)),
  ),
  call(80, 'fstat', 'Describes file a0, at a1.', (c) => describe(c, c.int(), STAT)),
  call(82, 'fsync', 'Writes file a0 out.', sync),
  call(83, 'fdatasync', 'Writes file a0 out.', sync),
  call(276, 'renameat2', 'Gives the file named at a1 the name at a3.', (c) => {
    const [path, to, flags] = [c.skip(1).string(), c.skip(1).string(), c.int()];
    return flags === 0 ? c.files.rename(path, to) : -Errno.EINVAL;
  }),
  call(291, 'statx', 'Describes the file named at a1, at a4.', (c) =>
    withPath(c, (descriptor) => describe(c.skip(2), descriptor, STATX)),
  ),
  call(1024, 'open', 'Opens the file named at a0 with the flags in a1, as in RARS and older newlib.', (c) => {
    const [path, flags] = [c.string(), c.int()];
    return c.files.open(path, modeOfRarsFlags(flags) ?? modeOfLinuxFlags(flags));
  }),
];

/** Apart from the rest, since RARS has a call of this number that programs of any dialect may make. */
export const UNLINK = call(35, 'unlinkat', 'Removes the file named at a1.', (c) => {
  const [path, flags] = [c.skip(1).string(), c.int()];
  return flags === 0 ? c.files.remove(path) : -Errno.EINVAL;
});

function sync(c: Caller): number {
  return c.files.withFile(c.int(), 0, (file) => file.ask('sync'));
}

function atOffset(c: Caller, use: 'readable' | 'writable'): number {
  const [descriptor, buffer, length, offset] = [c.int(), c.pointer(), c.size(), Number(c.signed(64))];
  return c.files.withFile(descriptor, -Errno.ESPIPE, (file) => {
    if (!file[use] || offset < 0) return offset < 0 ? -Errno.EINVAL : -Errno.EBADF;
    if (use === 'readable') return stored(c, buffer, file.readAt(offset, length));
    const end = length && file.writeAt(offset, c.memory.read(buffer, length));
    return end < 0 ? end : length;
  });
}

/** Takes a folder's descriptor and a path. An empty path means the descriptor itself. */
function withPath(c: Caller, use: (descriptor: number) => number): number {
  const [given, path] = [c.int(), c.string()];
  if (path === '') return c.files.get(given) ? use(given) : -Errno.EBADF;
  const descriptor = c.files.open(path, { read: true, write: false });
  const result = descriptor < 0 ? descriptor : use(descriptor);
  c.files.close(descriptor);
  return result;
}

function ioctl(c: Caller): number {
  const [refusal, request] = [c.files.withFile(c.int(), 0, () => -Errno.ENOTTY), c.int()];
  if (refusal) return refusal;
  if (request === TCGETS) c.memory.fill(c.pointer(), 36);
  else if (request === TIOCGWINSZ) c.memory.setWords(c.pointer(), [24, 80, 0, 0], 2);
  else return -Errno.ENOTTY;
  return 0;
}

/** Under this number RV32 Linux has `llseek`, which only its own C libraries call. */
function seek(c: Caller): number {
  const descriptor = c.int();
  if (c.hart.xlen === 64 || !findSymbol(c.process.program, '__libc_start_main')) {
    return c.files.seek(descriptor, Number(c.long()), c.int());
  }
  const [offset, result] = [c.int() * 2 ** 32 + c.size(), c.pointer()];
  const position = c.files.seek(descriptor, offset, c.int());
  if (position >= 0) c.memory.setInteger(result, 8, position);
  return Math.min(position, 0);
}

/** The buffers of a list, and the sum of their sizes. */
function vectors(c: Caller): [buffers: number[][], length: number] {
  const [list, count] = [c.pointer(), Math.min(c.size(), MAX_VECTORS)];
  const buffers = Array.from({ length: count }, (_, i) => [0, 1].map((j) => c.memory.word(list, 2 * i + j)));
  return [buffers, buffers.reduce((sum, [, size]) => sum + size, 0)];
}

function readVectors(c: Caller): number {
  const [descriptor, [buffers, length]] = [c.int(), vectors(c)];
  const bytes = c.files.read(descriptor, length);
  if (typeof bytes === 'number') return bytes;
  let at = 0;
  for (const [buffer, size] of buffers) c.memory.write(buffer, bytes.subarray(at, (at += size)));
  return bytes.length;
}

function describe(c: Caller, descriptor: number, at: typeof STAT): number {
  const [buffer, isFile] = [c.pointer(), c.files.get(descriptor) instanceof OpenFile];
  const size = c.files.withFile(descriptor, 0, (file) => file.ask('size'));
  if (size < 0) return size;
  c.memory.fill(buffer, at.length);
  c.memory.setInteger(buffer + at.mode, 2, isFile ? REGULAR_FILE : TERMINAL);
  c.memory.setInteger(buffer + at.size, 8, size);
  c.memory.setInteger(buffer + at.blockSize, 4, 4096);
  return 0;
}
