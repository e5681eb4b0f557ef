import { hex } from '../../base/numbers';
import type { Caller, Functions } from '../caller';
import { modeOfLetters } from '../calls/open-modes';
import { fault } from '../halt';
import { toBytes } from '../system/bytes';
import { Errno } from '../system/errno';
import { fileHolding } from '../system/file';
import { NEWLINE, type Stream } from '../system/stream';
import { descriptorOf, fileOf } from './data';
import { withErrno } from './errors';
import { printf } from './printf';
import { EOF, scanf } from './scanf';

/** No output is buffered. glibc's `_chk` forms take extra arguments, which only serve its own checks. */
export const STDIO: Functions = {
  'printf iprintf': (c) => put(c.files.stdout, printf(c.string(), c)),
  'fprintf fiprintf': (c) => put(stream(c), printf(c.string(), c)),
  'sprintf siprintf': (c) => putInBuffer(c, c.pointer(), Infinity, printf(c.string(), c)),
  'snprintf sniprintf': (c) => putInBuffer(c, c.pointer(), c.size(), printf(c.string(), c)),
  vprintf: (c) => put(c.files.stdout, printf(c.string(), c.list())),
  vfprintf: (c) => put(stream(c), printf(c.string(), c.list())),
  vsprintf: (c) => putInBuffer(c, c.pointer(), Infinity, printf(c.string(), c.list())),
  vsnprintf: (c) => putInBuffer(c, c.pointer(), c.size(), printf(c.string(), c.list())),
  asprintf: (c) => putInNewBuffer(c, c.pointer(), printf(c.string(), c)),
  __asprintf_chk: (c) => putInNewBuffer(c, c.pointer(), printf(c.skip(1).string(), c)),
  __printf_chk: (c) => put(c.files.stdout, printf(c.skip(1).string(), c)),
  __fprintf_chk: (c) => put(stream(c), printf(c.skip(1).string(), c)),
  __sprintf_chk: (c) => putInBuffer(c, c.pointer(), Infinity, printf(c.skip(2).string(), c)),
  __snprintf_chk: (c) => putInBuffer(c, c.pointer(), c.size(), printf(c.skip(2).string(), c)),
  __vprintf_chk: (c) => put(c.files.stdout, printf(c.skip(1).string(), c.list())),
  __vsprintf_chk: (c) => putInBuffer(c, c.pointer(), Infinity, printf(c.skip(2).string(), c.list())),
  __vfprintf_chk: (c) => put(stream(c), printf(c.skip(1).string(), c.list())),
  __vsnprintf_chk: (c) => putInBuffer(c, c.pointer(), c.size(), printf(c.skip(2).string(), c.list())),
  puts: (c) => put(c.files.stdout, `${c.string()}\n`),
  fputs(c) {
    const text = c.string();
    return put(stream(c), text);
  },
  'putchar putchar_unlocked': (c) => putCharacter(c.int(), c.files.stdout),
  'fputc putc _IO_putc putc_unlocked': (c) => putCharacter(c.int(), stream(c)),
  fwrite(c) {
    const [buffer, size, count, output] = [c.pointer(), c.size(), c.size(), stream(c)];
    if (!output.writable || size === 0) return 0;
    return output.write(c.memory.read(buffer, size * count)) < 0 ? 0 : count;
  },

  'scanf __isoc99_scanf __isoc23_scanf': (c) => reading(c, c.files.stdin, (s) => scanf(s, c.string(), c)),
  'fscanf __isoc99_fscanf __isoc23_fscanf': (c) => reading(c, stream(c), (s) => scanf(s, c.string(), c)),
  'sscanf __isoc99_sscanf __isoc23_sscanf': (c) => scanf(fileHolding(c.string()), c.string(), c),
  'vsscanf __isoc99_vsscanf __isoc23_vsscanf': (c) => scanf(fileHolding(c.string()), c.string(), c.list()),
  'getchar getchar_unlocked': (c) => reading(c, c.files.stdin, (s) => s.next()),
  'fgetc getc _IO_getc getc_unlocked': (c) => reading(c, stream(c), (s) => s.next()),
  ungetc(c) {
    const [character, input] = [c.int(), stream(c)];
    if (character === EOF || input.position === 0) return EOF;
    input.position--;
    if (input.peek() !== (character & 0xff))
      fault('the supplied ungetc can only put back the character last read');
    return character & 0xff;
  },
  fgets: (c) => getLine(c, c.pointer(), c.int(), stream(c)),
  __fgets_chk: (c) => getLine(c, c.pointer(), c.skip(1).int(), stream(c)),
  'getline __getline': (c) => getDelimited(c, c.pointer(), c.pointer(), NEWLINE, stream(c)),
  'getdelim __getdelim': (c) => getDelimited(c, c.pointer(), c.pointer(), c.int() & 0xff, stream(c)),
  gets(c) {
    const [buffer, line] = [c.pointer(), c.files.stdin.readLine()];
    if (line !== '') c.memory.setString(buffer, line.replace(/\n$/, ''));
    return line === '' ? 0 : buffer;
  },
  fread(c) {
    const [buffer, size, count] = [c.pointer(), c.size(), c.size()];
    const length = reading(c, stream(c), (input) => readFully(c, input, buffer, size * count));
    return length > 0 ? Math.floor(length / size) : 0;
  },

  'fopen fopen64'(c) {
    const [path, mode] = [c.string(), modeOfLetters(c.string())];
    const descriptor = withErrno(c, mode ? c.files.open(path, mode) : -Errno.EINVAL);
    if (descriptor < 0) return 0;
    showEnd(c, descriptor);
    return fileOf(c, descriptor);
  },
  fclose: (c) => withErrno(c, c.files.close(descriptor(c))),
  fflush(c) {
    const file = c.pointer();
    return file === 0 ? 0 : withErrno(c, c.files.flush(descriptorOf(c, file)));
  },
  'remove unlink': (c) => withErrno(c, c.files.remove(c.string())),
  rename: (c) => withErrno(c, c.files.rename(c.string(), c.string())),
  fseek: (c) => Math.min(seek(c, descriptor(c), Number(c.long()), c.int()), 0),
  ftell: (c) => withErrno(c, c.files.seek(descriptor(c), 0, 1)),
  rewind: (c) => void seek(c, descriptor(c), 0, 0),
  feof: (c) => Number(stream(c).ended),
  fileno: descriptor,
  'ferror clearerr setbuf setvbuf': () => 0,
};

function descriptor(c: Caller): number {
  const file = c.pointer();
  const number = descriptorOf(c, file);
  return c.files.get(number) ? number : fault(`${hex(file)} is not an open FILE`);
}

function stream(c: Caller): Stream {
  return c.files.get(descriptor(c))!;
}

function put(output: Stream, text: string): number {
  return output.writable ? Math.max(output.write(toBytes(text)), EOF) : EOF;
}

function putCharacter(character: number, output: Stream): number {
  return put(output, String.fromCharCode(character & 0xff)) === EOF ? EOF : character & 0xff;
}

function putInBuffer({ memory }: Caller, buffer: number, size: number, text: string): number {
  if (size > 0) memory.setString(buffer, text.slice(0, size - 1));
  return text.length;
}

function putInNewBuffer(c: Caller, target: number, text: string): number {
  const buffer = c.process.allocator.allocate(c.memory, text.length + 1);
  c.memory.setWords(target, [buffer]);
  return buffer === 0 ? EOF : putInBuffer(c, buffer, Infinity, text);
}

function reading(c: Caller, input: Stream, read: (input: Stream) => number): number {
  if (!input.readable) return EOF;
  const result = read(input);
  if (input.ended) showEnd(c, c.files.streams.indexOf(input));
  return result;
}

function getLine(c: Caller, buffer: number, size: number, input: Stream): number {
  const length = reading(c, input, () => {
    const line = input.readLine(size - 1);
    return line === '' && size !== 1 ? EOF : putInBuffer(c, buffer, size, line);
  });
  return length === EOF ? 0 : buffer;
}

/** `target` and `size` point to a buffer from `malloc`, which is enlarged as needed, and to its size. */
function getDelimited(c: Caller, target: number, size: number, delimiter: number, input: Stream): number {
  const { memory, process } = c;
  return reading(c, input, () => {
    const line = input.readLine(undefined, delimiter);
    if (line === '') return EOF;
    let buffer = memory.word(target);
    if (buffer === 0 || memory.word(size) <= line.length) {
      buffer = process.allocator.reallocate(memory, buffer, line.length + 1);
      if (buffer === 0) return withErrno(c, -Errno.ENOMEM);
      memory.setWords(target, [buffer]);
      memory.setWords(size, [line.length + 1]);
    }
    return putInBuffer(c, buffer, Infinity, line);
  });
}

function readFully({ memory }: Caller, input: Stream, buffer: number, length: number): number {
  let count = 0;
  for (let bytes; (bytes = input.readSome(length - count)).length > 0; count += bytes.length) {
    memory.write(buffer + count, bytes);
  }
  return count;
}

function seek(c: Caller, descriptor: number, offset: number, whence: number): number {
  const position = withErrno(c, c.files.seek(descriptor, offset, whence));
  showEnd(c, descriptor);
  return position;
}

/** In picolibc and newlib `feof` is a macro that tests a flag in the FILE itself. */
function showEnd(c: Caller, descriptor: number): void {
  const [file, ended] = [fileOf(c, descriptor), c.files.get(descriptor)?.ended];
  c.memory.setInteger(file + 2, 1, ended ? 0x08 : 0);
  c.memory.setInteger(file + c.memory.wordSize + 8, 2, ended ? 0x20 : 0);
}
