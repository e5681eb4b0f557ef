import type { Site } from '../source/line';
import { padding, type Section } from './section';

const NOP = Uint8Array.of(0x13, 0, 0, 0);
const SHORT_NOP = Uint8Array.of(1, 0);
/** Longer fills are not stored until the program is known to be within its size limit. */
const LONGEST_STORED_FILL = 64;

interface Alignment {
  readonly boundary: number;
  /** Without one, code is padded with `nop` and data with zeros. */
  readonly pattern?: Uint8Array;
  /** There is no padding at all if it would be longer than this. */
  readonly most?: number;
}

export function align(section: Section, { boundary, pattern, most = Infinity }: Alignment, site: Site): void {
  section.alignment = Math.max(section.alignment, boundary);
  const limited = (size: number): number => (size > most ? 0 : size);
  const known = section.distanceTo(boundary);
  if (known === 0) return;
  section.appendTail({
    site,
    size: known === undefined ? (address) => limited(padding(address, boundary)) : limited(known),
    aligns: most >= boundary - 1 ? boundary : 1,
    write: pattern ? filler(pattern) : section.kind.executable ? fillWithNops : undefined,
  });
}

/** Repeats `pattern` over `size` bytes. */
export function fill(section: Section, size: number, pattern: Uint8Array, site: Site): void {
  const write = filler(pattern);
  if (size > LONGEST_STORED_FILL) return section.appendTail({ site, size, write });
  const bytes = new Uint8Array(size);
  write?.(bytes);
  section.append(bytes);
}

/** Undefined for zeros, which need no writing. */
export function filler(pattern: Uint8Array): ((bytes: Uint8Array) => void) | undefined {
  return pattern.some((byte) => byte !== 0) ? (bytes) => repeat(pattern, bytes) : undefined;
}

/** As GNU as does it: a zero to reach an even address, then `c.nop` to reach a word, then `nop`. */
function fillWithNops(bytes: Uint8Array): void {
  repeat(SHORT_NOP, bytes.subarray(bytes.length % 2, bytes.length % 4));
  repeat(NOP, bytes.subarray(bytes.length % 4));
}

/** The low `size` bytes of a value, lowest first. */
export function littleEndian(value: bigint, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  for (let i = 0; i < size; i++, value >>= 8n) bytes[i] = Number(value & 0xffn);
  return bytes;
}

function repeat(pattern: Uint8Array, bytes: Uint8Array): void {
  bytes.set(pattern.subarray(0, bytes.length));
  for (let done = pattern.length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done);
}
