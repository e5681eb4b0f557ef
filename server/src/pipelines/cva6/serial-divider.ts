/** Finds one quotient bit a cycle, after lining the divisor up with the dividend. Not pipelined. */
export class SerialDivider {
  /** The first cycle in which an instruction that shares its write-back port can issue. */
  freeAt = 0;

  /** Returns the write-back cycle. */
  divide(issue: number, operands: number): number {
    const writeBack = issue + 2 + divideSteps(operands);
    this.freeAt = writeBack + 1;
    return writeBack;
  }
}

/** `operands` holds their sizes, as `RetiredBatch.value` does. */
export function divideSteps(operands: number): number {
  // A negative dividend is complemented and gains a low bit.
  const dividendBits = (operands & 127) + ((operands >> 7) & 1);
  const divisorBits = operands >> 8;
  // A divisor of 0 or -1 has no bits, and needs no steps.
  return divisorBits === 0 ? 0 : Math.max(dividendBits - divisorBits + 1, 0);
}
