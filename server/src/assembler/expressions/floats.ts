import { bitLength } from '../../isa/bits';
import { Mistake } from '../mistake';
import type { Lexer } from '../source/lexer';

export interface FloatFormat {
  readonly bytes: number;
  readonly fractionBits: number;
}

export const HALF: FloatFormat = { bytes: 2, fractionBits: 10 };
export const SINGLE: FloatFormat = { bytes: 4, fractionBits: 23 };
export const DOUBLE: FloatFormat = { bytes: 8, fractionBits: 52 };

const SPECIAL = /([+-]?)(inf(?:inity)?|nan)\b/iy;
const HEXADECIMAL = /([+-]?)0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)/iy;
/** GNU as allows a prefix such as `0f`, and C a suffix. */
const DECIMAL =
  /(?:0[fdr](?=[-+.\d])|0e(?=\d+\.))?([+-]?) *(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?[fd]?(?![\w.])/iy;
const MOST_DIGITS = 1200;
/** Beyond these, a number of one digit has overflowed or gone to zero in every format. */
const LARGEST_EXPONENT = { hexadecimal: 1100, decimal: 330 };

/**
 * Takes a floating-point literal, if one comes next, and returns the bits of the nearest value. A tie goes
 * to the even one, but GNU as rounds it up in a whole number and down in any other. Its NaN has
 * every bit set, where the others have RISC-V's canonical one.
 */
export function takeFloat(lexer: Lexer, format: FloatFormat, gnuQuirks: boolean): bigint | undefined {
  const { start } = lexer;
  const special = lexer.match(SPECIAL);
  const hexadecimal = special ? undefined : lexer.match(HEXADECIMAL);
  const found = special ?? hexadecimal ?? lexer.match(DECIMAL);
  if (!found) return undefined;
  const [text, minus, whole, fraction = '', power = '0'] = found;
  const sign = minus === '-' ? signBit(format) : 0n;
  if (special) return sign | (/nan/i.test(whole) ? nan(format, gnuQuirks) : infinity(format));
  if (text.length > MOST_DIGITS) throw new Mistake('this number has too many digits', lexer.since(start));

  const exponent = Number(power) - fraction.length * (hexadecimal ? 4 : 1);
  const most = hexadecimal
    ? LARGEST_EXPONENT.hexadecimal + 4 * text.length
    : LARGEST_EXPONENT.decimal + text.length;
  const scale = (hexadecimal ? 2n : 10n) ** BigInt(Math.min(Math.abs(exponent), most));
  const digits = BigInt(`${hexadecimal ? '0x' : ''}0${whole}${fraction}`);
  const [numerator, denominator] = exponent < 0 ? [digits, scale] : [digits * scale, 1n];
  const bits = nearest(numerator, denominator, format, gnuQuirks);
  if (bits >= infinity(format)) {
    throw new Mistake(`this is too large for a ${8 * format.bytes}-bit float`, lexer.since(start));
  }
  return sign | bits;
}

export function integerToFloat(value: bigint, format: FloatFormat): bigint {
  const bits = nearest(value < 0n ? -value : value, 1n, format, false);
  return (value < 0n ? signBit(format) : 0n) | (bits < infinity(format) ? bits : infinity(format));
}

/** Works on the exact ratio, since going through a double would round twice. */
function nearest(
  numerator: bigint,
  denominator: bigint,
  { bytes, fractionBits }: FloatFormat,
  gnuTies: boolean,
): bigint {
  if (numerator === 0n) return 0n;
  const bias = 2 ** (8 * bytes - fractionBits - 2) - 1;
  const over = (power: number): [bigint, bigint] =>
    power < 0 ? [numerator << BigInt(-power), denominator] : [numerator, denominator << BigInt(power)];
  const estimate = bitLength(numerator) - bitLength(denominator);
  const [high, low] = over(estimate);
  const exponent = Math.max(high < low ? estimate - 1 : estimate, 1 - bias);
  const [top, bottom] = over(exponent - fractionBits);
  const significand = top / bottom;
  const twiceRest = 2n * (top % bottom);
  const tieGoesUp = gnuTies ? numerator % denominator === 0n : significand % 2n === 1n;
  const roundsUp = twiceRest > bottom || (twiceRest === bottom && tieGoesUp);
  // The significand's leading one, and any carry from rounding, add to the exponent field.
  return (BigInt(exponent + bias - 1) << BigInt(fractionBits)) + significand + BigInt(roundsUp);
}

function signBit({ bytes }: FloatFormat): bigint {
  return 1n << BigInt(8 * bytes - 1);
}

function infinity(format: FloatFormat): bigint {
  return signBit(format) - (1n << BigInt(format.fractionBits));
}

function nan(format: FloatFormat, allOnes: boolean): bigint {
  return allOnes ? signBit(format) - 1n : infinity(format) | (1n << BigInt(format.fractionBits - 1));
}
