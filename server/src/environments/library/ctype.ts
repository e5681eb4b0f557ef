import type { Functions, Service } from '../caller';
import { addressOf, Data } from './data';

/** In the order of their bits in glibc's table. */
const CLASSES = {
  upper: /[A-Z]/,
  lower: /[a-z]/,
  alpha: /[A-Za-z]/,
  digit: /\d/,
  xdigit: /[\dA-Fa-f]/,
  space: /[ \t-\r]/,
  print: /[ -~]/,
  graph: /[!-~]/,
  blank: /[ \t]/,
  cntrl: /[^ -~]/,
  punct: /[!-/:-@[-`{-~]/,
  alnum: /[\dA-Za-z]/,
};

export const CTYPE: Functions = {
  ...Object.fromEntries(
    Object.entries(CLASSES).map(([name, pattern]): [string, Service] => [
      `is${name}`,
      (c) => Number(matches(pattern, c.int())),
    ]),
  ),
  isascii: (c) => Number(c.int() >>> 0 < 128),
  tolower: (c) => toLower(c.int()),
  toupper: (c) => toUpper(c.int()),
  __ctype_b_loc: glibcTable(Data.ClassTable, 2, (code) => {
    const bits = classBits(Object.values(CLASSES), code);
    return ((bits & 0xff) << 8) | (bits >> 8);
  }),
  __ctype_tolower_loc: glibcTable(Data.LowerTable, 4, toLower),
  __ctype_toupper_loc: glibcTable(Data.UpperTable, 4, toUpper),
};

/** What the macros of newlib and picolibc look up, for the characters from `first` to 255. */
export function newlibClassTable(first: number): Uint8Array {
  const { upper, lower, digit, space, punct, cntrl } = CLASSES;
  const patterns = [upper, lower, digit, space, punct, cntrl, /[A-Fa-f]/, / /];
  return Uint8Array.from({ length: 256 - first }, (_, i) => classBits(patterns, first + i));
}

export function isSpace(code: number): boolean {
  return matches(CLASSES.space, code);
}

function matches(pattern: RegExp, code: number): boolean {
  return code >= 0 && code < 128 && pattern.test(String.fromCharCode(code));
}

function classBits(patterns: readonly RegExp[], code: number): number {
  return patterns.reduce((bits, pattern, bit) => bits | (Number(matches(pattern, code)) << bit), 0);
}

function toLower(code: number): number {
  return matches(CLASSES.upper, code) ? code + 32 : code;
}

function toUpper(code: number): number {
  return matches(CLASSES.lower, code) ? code - 32 : code;
}

/** Returns a pointer to a pointer to a table for the characters from -128 to 255, filled on first use. */
function glibcTable(place: Data, entrySize: number, entry: (code: number) => number): Service {
  return (c) => {
    const pointer = addressOf(c, place);
    if (c.memory.word(pointer) === 0) {
      const entries = Array.from({ length: 384 }, (_, i) => entry(i - 128));
      c.memory.setWords(pointer + 8, entries, entrySize);
      c.memory.setWords(pointer, [pointer + 8 + 128 * entrySize]);
    }
    return pointer;
  };
}
