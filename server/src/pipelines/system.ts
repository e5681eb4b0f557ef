/** What the pipelines need to know of fences and CSR instructions, read from their encodings. */

const SYSTEM = 0x73;
export const SATP = 0x180;

export function isFenceI(bits: number): boolean {
  return (bits & 0x707f) === 0x100f;
}

export function isSfenceVma(bits: number): boolean {
  return (bits & 0xfe007fff) === 0x12000073;
}

/** `mret` or `sret`. */
export function isTrapReturn(bits: number): boolean {
  return bits === 0x30200073 || bits === 0x10200073;
}

/** The number of the CSR that an instruction writes, or -1. */
export function writtenCsr(bits: number): number {
  const operation = (bits >> 12) & 3;
  const source = (bits >> 15) & 31;
  if ((bits & 0x7f) !== SYSTEM || operation === 0) return -1;
  // Setting or clearing no bits is a plain read.
  return operation === 1 || source !== 0 ? bits >>> 20 : -1;
}
