import { grouped } from '../base/numbers';
import type { Family, Parsed } from './spec';

/** One `key=value` of a SPEC. Parsing, completion, the panel's controls and the docs all read this. */
export interface Option<T = unknown> {
  /** A `size` is a power of two. */
  readonly kind: 'size' | 'integer' | 'choice' | 'spec' | 'path';
  /** As the user would write it. Absent if the option must be given. */
  readonly default?: string;
  readonly doc: string;
  /** The valid values in words: "a power of two from 1 to 4,096". */
  readonly expects: string;
  /** The words it takes; for a number, those it takes besides numbers. */
  readonly choices: readonly string[];
  readonly min?: number;
  readonly max?: number;
  /** What a `spec` option's value is one of. */
  readonly family?: () => Family;
  /** The value of a word, or undefined if it is not valid. A `spec` is read by its family instead. */
  read(word: string): T | undefined;
}

export function integer(initial: number, min: number, max: number, doc: string): Option<number> {
  return {
    kind: 'integer',
    default: String(initial),
    doc,
    expects: `a whole number from ${grouped(min)} to ${grouped(max)}`,
    choices: [],
    min,
    max,
    read(word) {
      const value = readNumber(word);
      return value >= min && value <= max ? value : undefined;
    },
  };
}

/** A power of two; or 0, if `min` is. */
export function size(initial: number, min: number, max: number, doc: string): Option<number> {
  const whole = integer(initial, min, max, doc);
  return {
    ...whole,
    kind: 'size',
    expects: `${min === 0 ? '0 or ' : ''}a power of two from ${grouped(min || 1)} to ${grouped(max)}`,
    read(word) {
      const value = whole.read(word);
      return value === 0 || Number.isInteger(Math.log2(value ?? NaN)) ? value : undefined;
    },
  };
}

export function choice<const W extends string>(
  initial: NoInfer<W>,
  choices: readonly W[],
  doc: string,
): Option<W> {
  return {
    kind: 'choice',
    default: initial,
    doc,
    expects: listed(choices),
    choices,
    read: (word) => choices.find((choice) => choice === word.toLowerCase()),
  };
}

export function flag(initial: boolean, doc: string): Option<boolean> {
  return {
    ...choice(`${initial}`, ['true', 'false'], doc),
    read: (word) => [true, false].find((value) => `${value}` === word.toLowerCase()),
  };
}

/** A number, or a word that is also the default: `tag=full` or `tag=8`. */
export function wordOr<const W extends string>(word: W, number: Option<number>): Option<W | number> {
  return {
    ...number,
    default: word,
    expects: `${word} or ${number.expects}`,
    choices: [word],
    read: (text) => (text.toLowerCase() === word ? word : number.read(text)),
  };
}

/** A value that is a SPEC itself. `family` is a function so that a family can contain itself. */
export function nested<T>(initial: string, family: () => Family<T>, doc: string): Option<Parsed<T>> {
  return {
    kind: 'spec',
    default: initial,
    doc,
    expects: 'a SPEC',
    choices: [],
    family,
    read: () => undefined,
  };
}

export function path(doc: string): Option<string> {
  return { kind: 'path', doc, expects: 'the path of a file', choices: [], read: (word) => word || undefined };
}

/** Decimal or hex, with an optional K or M for 1024 and its square. NaN for anything else. */
export function readNumber(word: string): number {
  const match = /^(\d+|0x[\da-f]+)([km]?)$/.exec(word.toLowerCase());
  return match ? Number(match[1]) * 1024 ** ['', 'k', 'm'].indexOf(match[2]) : NaN;
}

/** "a, b or c". */
export function listed(words: readonly string[], conjunction = 'or'): string {
  return words.length < 2
    ? words.join('')
    : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}
