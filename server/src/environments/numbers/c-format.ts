import { decompose, divideRounded, ratio } from './bits';

/**
 * A magnitude as printf's conversions `f`, `e`, `g` and `a` write it, in lower case and exactly rounded.
 * `alternate` is the `#` flag.
 */
export function formatMagnitude(value: number, style: string, precision?: number, alternate = false): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : 'inf';
  if (style === 'a') return hexadecimal(value, precision, alternate);
  const places = precision ?? 6;
  if (style === 'f') return fixed(value, places, alternate);
  if (style === 'e') return scientific(value, places, alternate);
  const digits = Math.max(places, 1);
  const { exponent } = significant(value, digits);
  const text =
    exponent < -4 || exponent >= digits
      ? scientific(value, digits - 1, alternate)
      : fixed(value, digits - 1 - exponent, alternate);
  return alternate || !text.includes('.') ? text : text.replace(/\.?0*(?=e|$)/, '');
}

/** No double has a digit other than 0 this far behind the point. */
const LAST_PLACE = 1100;

/** The digits of the magnitude × 10^`places`, rounded to an integer. */
function scaledDigits(value: number, places: number): string {
  const { mantissa, exponent } = decompose(value, 64);
  const exact = Math.min(places, LAST_PLACE);
  return divideRounded(...ratio(mantissa, exponent, exact)) + '0'.repeat(places - exact);
}

function significant(value: number, count: number): { digits: string; exponent: number } {
  if (value === 0) return { digits: '0'.repeat(count), exponent: 0 };
  // The logarithm may be one too high, and rounding may carry into a new digit.
  for (let exponent = Math.floor(Math.log10(Math.abs(value))) - 1; ; exponent++) {
    const digits = scaledDigits(value, count - 1 - exponent);
    if (digits.length === count) return { digits, exponent };
  }
}

function withPoint(digits: string, places: number, alternate: boolean): string {
  const whole = digits.length - places;
  return digits.slice(0, whole) + (places > 0 || alternate ? '.' : '') + digits.slice(whole);
}

function fixed(value: number, places: number, alternate: boolean): string {
  return withPoint(scaledDigits(value, places).padStart(places + 1, '0'), places, alternate);
}

function scientific(value: number, places: number, alternate: boolean): string {
  const { digits, exponent } = significant(value, places + 1);
  return `${withPoint(digits, places, alternate)}e${signed(exponent, 2)}`;
}

function hexadecimal(value: number, precision: number | undefined, alternate: boolean): string {
  const { mantissa, exponent } = decompose(value, 64);
  const places = precision ?? mantissa.toString(16).padStart(14, '0').slice(1).replace(/0+$/, '').length;
  const digits = divideRounded(...ratio(mantissa, 4 * places - 52, 0)).toString(16);
  const power = signed(value === 0 ? 0 : exponent + 52, 1);
  return `${withPoint(digits.padStart(places + 1, '0'), places, alternate)}p${power}`;
}

function signed(exponent: number, digits: number): string {
  return (exponent < 0 ? '-' : '+') + String(Math.abs(exponent)).padStart(digits, '0');
}
