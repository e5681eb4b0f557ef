import { hex } from '../../base/numbers';
import type { Arguments } from '../caller';
import { fault } from '../halt';
import { floatFromBits } from '../numbers/bits';
import { formatMagnitude } from '../numbers/c-format';

const CONVERSION = /%([-+ #0']*)(\*|\d*)(?:\.(\*|\d*))?(hh|ll|[hlLqjzt]?)([^]?)/g;
const MAX_FIELD = 2 ** 20;

/** The groups of `CONVERSION`, and where it was found. */
type Conversion = [string, string, string | undefined, string, string, number];

interface Field {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
}

/** The text that `printf` writes. */
export function printf(format: string, values: Arguments): string {
  let growth = 0;
  return format.replace(CONVERSION, (all, ...parts: Conversion) => {
    const [flags, width, precision, length, letter, at] = parts;
    const field = fieldOf(flags, width, precision, values);
    if (letter === 'n') values.memory.setInteger(values.pointer(), integerSize(length, values), at + growth);
    const text = letter === 'n' ? '' : (convert(letter, length, field, values) ?? all);
    growth += text.length - all.length;
    return text;
  });
}

/** The size in bytes that a length modifier gives an integer. */
export function integerSize(length: string, { memory }: Arguments): number {
  return { hh: 1, h: 2, '': 4, ll: 8, L: 8, q: 8, j: 8 }[length] ?? memory.wordSize;
}

function fieldOf(
  flags: string,
  widthText: string,
  precisionText: string | undefined,
  values: Arguments,
): Field {
  const width = widthText === '*' ? values.int() : Number(widthText);
  const precision = precisionText === '*' ? values.int() : Number(precisionText ?? -1);
  if (Math.abs(width) > MAX_FIELD) fault(`a field width of ${width} is more than printf allows`);
  return {
    flags: width < 0 ? `${flags}-` : flags,
    width: Math.abs(width),
    precision: precision < 0 ? undefined : precision,
  };
}

function convert(letter: string, length: string, field: Field, values: Arguments): string | undefined {
  if (letter === '%') return '%';
  if (letter === 'c') return padded(field, '', String.fromCharCode(values.int() & 0xff));
  if (letter === 's' || letter === 'p') {
    const address = values.pointer();
    if (address === 0) return padded(field, '', letter === 's' ? '(null)' : '(nil)');
    return padded(field, '', letter === 's' ? values.memory.string(address, field.precision) : hex(address));
  }
  if (!/[diuoxXbaefgAEFG]/.test(letter)) return undefined;
  if ((field.precision ?? 0) > MAX_FIELD)
    fault(`a precision of ${field.precision} is more than printf allows`);
  if (/[diuoxXb]/.test(letter)) {
    const size = integerSize(length, values);
    const bits = size === 8 ? values.variadic64() : values.long();
    return integer(letter, field, (/[di]/.test(letter) ? BigInt.asIntN : BigInt.asUintN)(8 * size, bits));
  }
  if (length === 'L') fault('the supplied printf cannot print a long double');
  return real(letter, field, values.variadic64());
}

function integer(letter: string, field: Field, value: bigint): string {
  const { flags, precision } = field;
  const base = { o: 8, x: 16, X: 16, b: 2 }[letter] ?? 10;
  let digits = precision === 0 && value === 0n ? '' : (value < 0n ? -value : value).toString(base);
  digits = digits.padStart(precision ?? 0, '0');
  let prefix = /[di]/.test(letter) ? signOf(value < 0n, flags) : '';
  if (flags.includes('#') && base === 8 && !digits.startsWith('0')) digits = `0${digits}`;
  if (flags.includes('#') && (base === 16 || base === 2) && value !== 0n) prefix = `0${letter}`;
  return padded(field, prefix, letter === 'X' ? digits.toUpperCase() : digits, precision === undefined);
}

function real(letter: string, field: Field, bits: bigint): string {
  const value = floatFromBits(bits, 64);
  const style = letter.toLowerCase();
  const finite = Number.isFinite(value);
  const prefix = signOf(bits < 0n, field.flags) + (style === 'a' && finite ? '0x' : '');
  const digits = formatMagnitude(value, style, field.precision, field.flags.includes('#'));
  const text = padded(field, prefix, digits, finite);
  return style === letter ? text : text.toUpperCase();
}

function signOf(negative: boolean, flags: string): string {
  return negative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
}

function padded({ flags, width }: Field, prefix: string, text: string, allowsZeros = false): string {
  if (flags.includes('-')) return (prefix + text).padEnd(width);
  if (allowsZeros && flags.includes('0')) return prefix + text.padStart(width - prefix.length, '0');
  return (prefix + text).padStart(width);
}
