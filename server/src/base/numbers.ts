export const MEBIBYTE = 2 ** 20;
/** Of a program's. WebAssembly addresses 4 GiB in all. */
export const MOST_MEMORY = 4000 * MEBIBYTE;

/**
 * An address or any other integer in hex. Addresses are plain numbers everywhere: unsigned on RV32, and
 * signed on RV64, so that the top of the address space stays exact. No memory lies beyond ±2^53.
 */
export function hex(value: number | bigint, digits = 1): string {
  const unsigned = value < 0 ? BigInt.asUintN(64, BigInt(value)) : value;
  return `0x${unsigned.toString(16).padStart(digits, '0')}`;
}

/** The address that `hex` wrote. */
export function addressOf(text: string): number {
  return Number(BigInt.asIntN(64, BigInt(text)));
}

/** The low `width` bits of a value of up to 32 bits, highest first. */
export function binary(value: number, width: number): string {
  return width === 0 ? '' : (value >>> 0).toString(2).padStart(width, '0').slice(-width);
}

/** 1234567 as "1,234,567", whatever the locale. */
export function grouped(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 cycle", "2,000 cycles". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

/** A share as "97.5%". Only a whole reads 100% and only nothing reads 0%. */
export function percent(part: number, whole: number): string {
  if (part === 0 || whole === 0) return '0%';
  const share = Number(((100 * part) / whole).toFixed(1));
  return `${part < whole ? Math.min(Math.max(share, 0.1), 99.9) : share}%`;
}

export function alignUp(value: number, unit: number): number {
  return Math.ceil(value / unit) * unit;
}
