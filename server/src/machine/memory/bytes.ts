// Plain loops: a small array stays on V8's heap only while nothing asks for its buffer or for a part of it.

/** Little-endian and unsigned. */
export function integerOf(bytes: Uint8Array): bigint {
  let value = 0n;
  for (let i = bytes.length - 1; i >= 0; i--) value = (value << 8n) | BigInt(bytes[i]);
  return value;
}

/** The low bytes of a value, at most eight, lowest first. */
export function bytesOf(value: bigint, width: number): Uint8Array {
  const bytes = new Uint8Array(width);
  const low = Number(BigInt.asIntN(32, value));
  const high = width > 4 ? Number(BigInt.asIntN(32, value >> 32n)) : 0;
  for (let i = 0; i < width; i++) bytes[i] = (i < 4 ? low : high) >> (8 * (i & 3));
  return bytes;
}

export function partOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return start === 0 && end >= bytes.length ? bytes : bytes.subarray(start, end);
}
