import type { Caller, Functions, Service } from '../caller';
import { fromBytes, toBytes } from '../system/bytes';
import { addressOf, Data } from './data';

type Fold = (text: string) => string;

const FIRST_LOOK = 64;

/** glibc's `_chk` forms only add a last argument. */
export const STRINGS: Functions = {
  'memcpy memmove __memcpy_chk __memmove_chk': into((c, to) => c.memory.write(to, c.buffer())),
  'memset __memset_chk': into((c, to) => {
    const byte = c.int();
    c.memory.fill(to, c.size(), byte);
  }),
  bcopy(c) {
    const [from, to] = [c.pointer(), c.pointer()];
    c.memory.write(to, c.memory.read(from, c.size()));
  },
  bzero: (c) => c.memory.fill(c.pointer(), c.size()),
  mempcpy(c) {
    const [to, bytes] = [c.pointer(), c.buffer()];
    c.memory.write(to, bytes);
    return to + bytes.length;
  },
  memccpy(c) {
    const [to, from, byte, limit] = [c.pointer(), c.pointer(), character(c), c.size()];
    const length = c.memory.lengthUntil(from, byte, limit);
    c.memory.write(to, c.memory.read(from, Math.min(length + 1, limit)));
    return length < limit ? to + length + 1 : 0;
  },
  'memcmp bcmp'(c) {
    const [a, b, length] = [c.pointer(), c.pointer(), c.size()];
    return compare(fromBytes(c.memory.read(a, length)), fromBytes(c.memory.read(b, length)));
  },
  memchr(c) {
    const [start, byte, limit] = [c.pointer(), character(c), c.size()];
    const length = c.memory.lengthUntil(start, byte, limit);
    return length < limit ? start + length : 0;
  },
  memrchr: finding((c, start) => {
    const byte = character(c);
    return c.memory.read(start, c.size()).lastIndexOf(byte);
  }),
  memmem: finding((c, start) => fromBytes(c.memory.read(start, c.size())).indexOf(fromBytes(c.buffer()))),

  strlen: (c) => c.memory.lengthUntil(c.pointer(), 0),
  strnlen: (c) => c.memory.lengthUntil(c.pointer(), 0, c.size()),
  'strcpy __strcpy_chk': into((c, to) => c.memory.setString(to, c.string())),
  'stpcpy __stpcpy_chk'(c) {
    const [to, text] = [c.pointer(), c.string()];
    c.memory.setString(to, text);
    return to + text.length;
  },
  'strncpy __strncpy_chk': into(copyPadded),
  'stpncpy __stpncpy_chk': (c) => copyPadded(c, c.pointer()),
  'strlcpy strxfrm': (c) => appendWithin(c, c.pointer(), c.string(), c.size(), false),
  strlcat: (c) => appendWithin(c, c.pointer(), c.string(), c.size(), true),
  'strcat __strcat_chk': into((c, to) => c.memory.setString(to + c.memory.string(to).length, c.string())),
  'strncat __strncat_chk': into((c, to) => c.memory.setString(to + c.memory.string(to).length, c.counted())),
  strdup: (c) => duplicate(c, c.string()),
  strndup: (c) => duplicate(c, c.counted()),

  'strcmp strcoll': (c) => compareStrings(c, c.pointer(), c.pointer(), Infinity),
  strncmp: (c) => compareStrings(c, c.pointer(), c.pointer(), c.size()),
  strcasecmp: (c) => compareStrings(c, c.pointer(), c.pointer(), Infinity, folded),
  strncasecmp: (c) => compareStrings(c, c.pointer(), c.pointer(), c.size(), folded),

  'strchr index'(c) {
    const [start, byte] = [c.pointer(), character(c)];
    const at = start + span(c, start, String.fromCharCode(byte), false);
    return byteAt(c, at) === byte ? at : 0;
  },
  strchrnul(c) {
    const start = c.pointer();
    return start + span(c, start, String.fromCharCode(character(c)), false);
  },
  'strrchr rindex': finding((c, start) =>
    `${c.memory.string(start)}\0`.lastIndexOf(String.fromCharCode(character(c))),
  ),
  strstr: finding((c, start) => search(c, start, c.string())),
  strcasestr: finding((c, start) => search(c, start, folded(c.string()), folded)),
  strpbrk(c) {
    const start = c.pointer();
    const at = start + span(c, start, c.string(), false);
    return byteAt(c, at) === 0 ? 0 : at;
  },
  strspn: (c) => span(c, c.pointer(), c.string(), true),
  strcspn: (c) => span(c, c.pointer(), c.string(), false),
  strsep(c) {
    const saved = c.pointer();
    const start = c.memory.word(saved);
    if (start !== 0) c.memory.setWords(saved, [cutToken(c, start, c.string())]);
    return start;
  },
  strtok: (c) => nextToken(c, c.pointer(), c.string(), addressOf(c, Data.NextToken)),
  strtok_r: (c) => nextToken(c, c.pointer(), c.string(), c.pointer()),
};

/** A function that returns its first argument, the destination. */
function into(write: (c: Caller, destination: number) => void): Service {
  return (c) => {
    const destination = c.pointer();
    write(c, destination);
    return destination;
  };
}

/** A function that returns a pointer into its first argument, or null for an index of -1. */
function finding(find: (c: Caller, start: number) => number): Service {
  return (c) => {
    const start = c.pointer();
    const index = find(c, start);
    return index < 0 ? 0 : start + index;
  };
}

function character(c: Caller): number {
  return c.int() & 0xff;
}

function byteAt({ memory }: Caller, address: number): number {
  return memory.read(address, 1)[0];
}

/** Returns the end of the text in the destination. */
function copyPadded(c: Caller, to: number): number {
  const [from, length] = [c.pointer(), c.size()];
  const text = c.memory.string(from, length);
  c.memory.fill(to, length);
  c.memory.write(to, toBytes(text));
  return to + text.length;
}

/** Returns the length that the whole result would have. */
function appendWithin({ memory }: Caller, to: number, text: string, size: number, keeps: boolean): number {
  const kept = keeps ? memory.string(to, size).length : 0;
  if (kept < size) memory.setString(to + kept, text.slice(0, size - kept - 1));
  return kept + text.length;
}

/** These two read ever longer starts of a string, so that walking through a long text takes linear time. */
function compareStrings(
  { memory }: Caller,
  a: number,
  b: number,
  limit: number,
  fold: Fold = String,
): number {
  for (let length = FIRST_LOOK; ; length *= 4) {
    const [x, y] = [a, b].map((start) => fold(memory.string(start, Math.min(length, limit))));
    if (x !== y || x.length < length) return compare(x, y);
  }
}

function search({ memory }: Caller, start: number, sought: string, fold: Fold = String): number {
  for (let length = FIRST_LOOK; ; length *= 4) {
    const text = fold(memory.string(start, length));
    const index = text.indexOf(sought);
    if (index >= 0 || text.length < length) return index;
  }
}

function compare(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return (a.charCodeAt(i) || 0) - (b.charCodeAt(i) || 0);
}

function folded(text: string): string {
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** How many characters at the start of a string are in `set`, or are not. */
function span({ memory }: Caller, start: number, set: string, inSet: boolean): number {
  return memory.lengthUntil(start, (byte) => byte === 0 || set.includes(String.fromCharCode(byte)) !== inSet);
}

function duplicate({ process, memory }: Caller, text: string): number {
  const copy = process.allocator.allocate(memory, text.length + 1);
  if (copy !== 0) memory.setString(copy, text);
  return copy;
}

function nextToken(c: Caller, text: number, separators: string, saved: number): number {
  const from = text || c.memory.word(saved);
  if (from === 0) return 0;
  const start = from + span(c, from, separators, true);
  const isEmpty = byteAt(c, start) === 0;
  c.memory.setWords(saved, [cutToken(c, start, separators)]);
  return isEmpty ? 0 : start;
}

/** Ends a token at the first separator, and returns what follows that, or null if there is none. */
function cutToken(c: Caller, start: number, separators: string): number {
  const end = start + span(c, start, separators, false);
  if (byteAt(c, end) === 0) return 0;
  c.memory.fill(end, 1);
  return end + 1;
}
