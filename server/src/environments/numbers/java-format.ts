import { bitLength } from '../../isa/bits';
import { decompose, type FloatWidth, isNegative, ratio } from './bits';

/** The number 0.`digits` × 10^`point`. */
interface Decimal {
  readonly digits: string;
  readonly point: number;
}

/** A float or double as Java 17 writes it, which is not always in the fewest digits: `1.50000005E10`. */
export function formatLikeJava(value: number, width: FloatWidth): string {
  if (!Number.isFinite(value)) return String(value);
  const sign = isNegative(value) ? '-' : '';
  if (value === 0) return `${sign}0.0`;
  const magnitude = Math.abs(value);
  const { digits, point } =
    Number.isInteger(magnitude) && magnitude < 2 ** 63
      ? wholeNumber(magnitude, width)
      : fraction(magnitude, width);
  const split = (text: string, at: number): string =>
    `${sign}${text.slice(0, at).padEnd(at, '0')}.${text.slice(at).replace(/0+$/, '') || '0'}`;
  if (point < -2 || point > 7) return `${split(digits, 1)}E${point - 1}`;
  return point > 0 ? split(digits, point) : split('0'.repeat(1 - point) + digits, 1);
}

/** All the digits, but for those below a quarter of the last place. */
function wholeNumber(value: number, width: FloatWidth): Decimal {
  const { exponent } = decompose(value, width);
  const dropped = Math.max(Math.floor((exponent - 2) * Math.log10(2)), 0);
  const unit = 10n ** BigInt(dropped);
  const digits = String((BigInt(value) + unit / 2n) / unit);
  return { digits, point: digits.length + dropped };
}

/** Steele and White's method: more digits until no other float is as near. */
function fraction(value: number, width: FloatWidth): Decimal {
  const { mantissa, exponent } = decompose(value, width);
  const isPowerOfTwo = mantissa === 1n << BigInt(bitLength(mantissa) - 1);
  const leading = Number(value.toExponential(30).split('e')[1]);
  // In E notation there are at least two digits.
  const fewest = leading < -3 || leading >= 8 ? 2 : 1;
  for (let count = fewest; ; count++) {
    const [quarterPlace, scale] = ratio(1n, exponent - 2, count - 1 - leading);
    const exact = 4n * mantissa * quarterPlace;
    const margin = isPowerOfTwo ? quarterPlace : 2n * quarterPlace;
    const [below, rest] = [exact / scale, exact % scale];
    const [lowWillDo, highWillDo] = [rest < margin, scale - rest < margin];
    if (!lowWillDo && !highWillDo) continue;
    const nearerHigh = 2n * rest > scale || (2n * rest === scale && below % 2n === 1n);
    const digits = String(highWillDo && (!lowWillDo || nearerHigh) ? below + 1n : below);
    return { digits, point: leading + 1 + digits.length - count };
  }
}
