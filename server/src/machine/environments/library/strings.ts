import type { Caller } from '../caller';
import { fromBytes, toBytes } from '../system/bytes';
import { addressOf, Data } from './data';
import type { Functions, LibraryFunction } from './function';

/** glibc's `_chk` forms only add a last argument. */
export const STRINGS: Functions = {
  'memcpy memmove __memcpy_chk __memmove_chk': into((c, to) => c.memory.write(to, c.buffer().slice())),
  'memset __memset_chk': into((c, to) => {
    const byte = c.int();
    c.memory.fill(to, c.size(), byte);
  }),
  bzero: (c) => c.memory.fill(c.pointer(), c.size()),
  mempcpy(c) {
    const [to, bytes] = [c.pointer(), c.buffer().slice()];
    c.memory.write(to, bytes);
    return to + bytes.length;
  },
  'memcmp bcmp'(c) {
    const [a, b, length] = [c.pointer(), c.pointer(), c.size()];
    return compare(fromBytes(c.memory.read(a, length)), fromBytes(c.memory.read(b, length)));
  },
  memchr(c) {
    const [start, byte, length] = [c.pointer(), c.int() & 0xff, c.size()];
    // It must not read past the first match, so it goes one string at a time.
    for (let at = 0; at < length;) {
      const piece = `${c.memory.string(start + at, length - at)}\0`.slice(0, length - at);
      const index = piece.indexOf(String.fromCharCode(byte));
      if (index >= 0) return start + at + index;
      at += piece.length;
    }
    return 0;
  },

  strlen: (c) => c.string().length,
  strnlen: (c) => bounded(c).length,
  'strcpy __strcpy_chk': into((c, to) => c.memory.setString(to, c.string())),
  'stpcpy __stpcpy_chk'(c) {
    const [to, text] = [c.pointer(), c.string()];
    c.memory.setString(to, text);
    return to + text.length;
  },
  'strncpy __strncpy_chk': into((c, to) => {
    const [from, length] = [c.pointer(), c.size()];
    const text = c.memory.string(from, length);
    c.memory.fill(to, length);
    c.memory.write(to, toBytes(text));
  }),
  'strcat __strcat_chk': into((c, to) => c.memory.setString(to + c.memory.string(to).length, c.string())),
  'strncat __strncat_chk': into((c, to) => c.memory.setString(to + c.memory.string(to).length, bounded(c))),
  strdup: (c) => duplicate(c, c.string()),
  strndup: (c) => duplicate(c, bounded(c)),

  'strcmp strcoll': (c) => compare(c.string(), c.string()),
  strncmp: (c) => compare(...boundedPair(c)),
  strcasecmp: (c) => compareFolded(c.string(), c.string()),
  strncasecmp: (c) => compareFolded(...boundedPair(c)),

  'strchr index': finding((c, text) => `${text}\0`.indexOf(String.fromCharCode(c.int() & 0xff))),
  'strrchr rindex': finding((c, text) => `${text}\0`.lastIndexOf(String.fromCharCode(c.int() & 0xff))),
  strstr: finding((c, text) => text.indexOf(c.string())),
  strpbrk: finding((c, text) => {
    const length = span(text, c.string(), false);
    return length < text.length ? length : -1;
  }),
  strspn: (c) => span(c.string(), c.string(), true),
  strcspn: (c) => span(c.string(), c.string(), false),
  strtok: (c) => nextToken(c, c.pointer(), c.string(), addressOf(c, Data.NextToken)),
  strtok_r: (c) => nextToken(c, c.pointer(), c.string(), c.pointer()),
};

/** A function that returns its first argument, the destination. */
function into(write: (c: Caller, destination: number) => void): LibraryFunction {
  return (c) => {
    const destination = c.pointer();
    write(c, destination);
    return destination;
  };
}

/** A function that returns a pointer into its first argument, or null for an index of -1. */
function finding(find: (c: Caller, text: string) => number): LibraryFunction {
  return (c) => {
    const start = c.pointer();
    const index = find(c, c.memory.string(start));
    return index < 0 ? 0 : start + index;
  };
}

function bounded(c: Caller): string {
  return c.memory.string(c.pointer(), c.size());
}

function boundedPair(c: Caller): [string, string] {
  const [a, b, length] = [c.pointer(), c.pointer(), c.size()];
  return [c.memory.string(a, length), c.memory.string(b, length)];
}

function compare(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return (a.charCodeAt(i) || 0) - (b.charCodeAt(i) || 0);
}

function compareFolded(a: string, b: string): number {
  const fold = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return compare(fold(a), fold(b));
}

/** How many characters at the start are in `set`, or are not. */
function span(text: string, set: string, inSet: boolean): number {
  let length = 0;
  while (length < text.length && set.includes(text[length]) === inSet) length++;
  return length;
}

function duplicate({ process, memory }: Caller, text: string): number {
  const copy = process.allocator.allocate(memory, text.length + 1);
  if (copy !== 0) memory.setString(copy, text);
  return copy;
}

function nextToken({ memory }: Caller, text: number, separators: string, saved: number): number {
  const from = text || memory.word(saved);
  const rest = from === 0 ? '' : memory.string(from);
  const start = span(rest, separators, true);
  const end = start + span(rest.slice(start), separators, false);
  if (end < rest.length) memory.fill(from + end, 1);
  memory.setWords(saved, [from + Math.min(end + 1, rest.length)]);
  return start === end ? 0 : from + start;
}
