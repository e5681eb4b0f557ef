import type { Arguments } from '../caller';
import { fault } from '../halt';
import { floatToBits } from '../numbers/bits';
import { parseInteger, parseReal } from '../numbers/parse';
import { toBytes } from '../system/bytes';
import { END, type Stream } from '../system/stream';
import { isSpace } from './ctype';
import { integerSize } from './printf';

export const EOF = -1;
const DIRECTIVE = /%(\*?)(\d*)(hh|ll|[hlLqjzt]?)(\[\^?\]?[^\]]*\]|[^])|[^]/g;
const MAX_NUMBER = 1024;
const BASES: Readonly<Record<string, number>> = { d: 10, u: 10, i: 0, o: 8, x: 16, X: 16, p: 16 };

/** What can begin a number, by base. */
const INTEGER_PREFIXES: Readonly<Record<number, RegExp>> = {
  0: /^[+-]?(0x[\da-f]*|0[0-7]*|[1-9]\d*)?$/i,
  8: /^[+-]?[0-7]*$/,
  10: /^[+-]?\d*$/,
  16: /^[+-]?(0x)?[\da-f]*$/i,
};
const REAL_PREFIX =
  /^[+-]?(\.?|(\d+\.?\d*|\.\d+)(e[+-]?\d*)?|0x[\da-f]*\.?[\da-f]*(p[+-]?\d*)?|i(n(f(i(n(i(ty?)?)?)?)?)?)?|n(an?)?)$/i;

/** Reads as `scanf` does, and returns how many values it stored. */
export function scanf(input: Stream, format: string, targets: Arguments): number {
  const start = input.position;
  let stored = 0;
  for (const [text, discard, width, length, conversion] of format.matchAll(DIRECTIVE)) {
    const isBlank = isSpace(text.charCodeAt(0));
    if (isBlank || (conversion && !/^[c[n]/.test(conversion))) while (isSpace(input.peek())) input.next();
    if (isBlank) continue;
    if (conversion === 'n') {
      if (!discard)
        targets.memory.setInteger(targets.pointer(), integerSize(length, targets), input.position - start);
      continue;
    }
    if (input.peek() === END) return stored || EOF;
    if (conversion === undefined || conversion === '%') {
      if (input.peek() !== text.charCodeAt(0)) break;
      input.next();
      continue;
    }
    const value = scanValue(input, conversion, length, Number(width) || undefined, targets);
    if (!value) break;
    if (discard) continue;
    if (value instanceof Uint8Array) targets.memory.write(targets.pointer(), value);
    else targets.memory.setInteger(targets.pointer(), value.size, value.bits);
    stored++;
  }
  return stored;
}

/** Undefined if the input does not match. */
function scanValue(
  input: Stream,
  conversion: string,
  length: string,
  width: number | undefined,
  targets: Arguments,
): Uint8Array | { bits: bigint; size: number } | undefined {
  if (conversion === 'c') return toBytes(take(input, width ?? 1, () => true));
  if (conversion === 's' || conversion.startsWith('[')) {
    const accepts = conversion === 's' ? (byte: number) => !isSpace(byte) : scanSet(conversion);
    const text = take(input, width ?? Infinity, accepts);
    return text === '' ? undefined : toBytes(`${text}\0`);
  }
  const number = (prefix: RegExp): string =>
    take(input, width ?? MAX_NUMBER, (byte, before) => prefix.test(before + String.fromCharCode(byte)));
  if (conversion in BASES) {
    const parsed = parseInteger(number(INTEGER_PREFIXES[BASES[conversion]]), BASES[conversion]);
    return parsed && { bits: parsed.value, size: integerSize(conversion === 'p' ? 'l' : length, targets) };
  }
  if (!/[aefg]/i.test(conversion)) return undefined;
  if (length === 'L') fault('the supplied scanf cannot read a long double');
  const bits = length === 'l' ? 64 : 32;
  const parsed = parseReal(number(REAL_PREFIX), bits);
  return parsed && { bits: floatToBits(parsed.value, bits), size: bits / 8 };
}

function take(input: Stream, limit: number, accepts: (byte: number, before: string) => boolean): string {
  let text = '';
  while (text.length < limit && input.peek() !== END && accepts(input.peek(), text)) {
    text += String.fromCharCode(input.next());
  }
  return text;
}

/** `[a-z_]` or `[^,]`. */
function scanSet(set: string): (byte: number) => boolean {
  const negated = set[1] === '^';
  const ranges = [...set.slice(negated ? 2 : 1, -1).matchAll(/([^])(?:-([^]))?/g)];
  return (byte) =>
    negated !== ranges.some(([, low, high = low]) => low.charCodeAt(0) <= byte && byte <= high.charCodeAt(0));
}
