import { type FloatWidth, nearestFloat, ratio } from './bits';

/** A number at the start of a text, and how many characters it took. */
export interface Parsed<T> {
  readonly value: T;
  readonly length: number;
}

/** As C's `strtol`, before any range check. Base 0 goes by the prefix. */
export function parseInteger(text: string, base: number): Parsed<bigint> | undefined {
  const [lead, sign] = /^[ \t-\r]*([+-]?)/.exec(text)!;
  let at = lead.length;
  if ((base === 0 || base === 16) && /^0x[\da-f]/i.test(text.slice(at, at + 3))) [base, at] = [16, at + 2];
  else if (base === 0) base = text[at] === '0' ? 8 : 10;
  const first = at;
  let value = 0n;
  for (let digit; (digit = parseInt(text[at] ?? '', 36)) < base; at++) {
    // Past any C integer, more digits change nothing.
    if (value < 1n << 80n) value = value * BigInt(base) + BigInt(digit);
  }
  return at === first ? undefined : { value: sign === '-' ? -value : value, length: at };
}

const FLOAT =
  /^[ \t-\r]*([+-]?)(?:(inf(?:inity)?)|(nan)|0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)(?:p([+-]?\d+))?|(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?)/i;

/** As C's `strtod` and `strtof`. */
export function parseReal(text: string, width: FloatWidth): Parsed<number> | undefined {
  const match = FLOAT.exec(text);
  if (!match) return undefined;
  const [all, sign, infinity, nan, hexWhole, hexFraction, twos, whole, fraction, tens] = match;
  // Anything further out is zero or infinite, and would take long to work out.
  const bounded = (power = '0'): number =>
    Math.max(-9999 - all.length, Math.min(9999 + all.length, Number(power)));
  let magnitude = infinity ? Infinity : NaN;
  if (!infinity && !nan) {
    const [top, bottom] =
      whole === undefined
        ? ratio(BigInt(`0x${hexWhole}${hexFraction}`), bounded(twos) - 4 * hexFraction.length, 0)
        : ratio(BigInt(whole + fraction), 0, bounded(tens) - fraction.length);
    magnitude = top === 0n ? 0 : nearestFloat(top, bottom, width);
  }
  return { value: sign === '-' ? -magnitude : magnitude, length: all.length };
}
