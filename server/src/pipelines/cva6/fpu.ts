import { cycleTable } from './cycles';

const OP_FP = 0x53;
const DOUBLE = 1 << 25;

/** Pipeline registers in each group of operations. */
const MULTIPLY_ADD = { single: 2, double: 3 };
const CONVERT = 2;
const COMPARE_OR_MOVE = 1;
/** From the start of a division or square root to its result, at three bits a cycle. */
const DIVIDE = { single: 10, double: 20 };

/** More than the FPU can hold at once. */
const RESULTS = 8;

/** The floating-point unit: pipelined but for division and square root, with one write-back port. */
export class Fpu {
  /** The first cycle in which it takes another instruction. */
  freeAt = 0;
  private divideStart = 0;
  private divideEnd = 0;
  /** The write-back cycles of the instructions that may still be inside. */
  private readonly results = cycleTable(RESULTS);

  /** Returns the write-back cycle. */
  execute(issue: number, bits: number): number {
    const { results } = this;
    let writeBack = this.finish(issue + 1, bits);
    while (results.includes(writeBack)) writeBack++;
    let oldest = 0;
    for (let i = 1; i < RESULTS; i++) if (results[i] < results[oldest]) oldest = i;
    results[oldest] = writeBack;
    return writeBack;
  }

  private finish(arrival: number, bits: number): number {
    const format = bits & DOUBLE ? 'double' : 'single';
    if ((bits & 0x7f) !== OP_FP) return arrival + MULTIPLY_ADD[format];
    switch (bits >>> 27) {
      case 0b00000: // fadd
      case 0b00001: // fsub
      case 0b00010: // fmul
        return arrival + MULTIPLY_ADD[format];
      case 0b00011: // fdiv
      case 0b01011: // fsqrt
        return this.divide(arrival, DIVIDE[format]);
      case 0b01000: // fcvt between formats
      case 0b11000: // fcvt to an integer
      case 0b11010: // fcvt from an integer
        return arrival + CONVERT;
      default:
        return arrival + COMPARE_OR_MOVE;
    }
  }

  /** The divider has a register on each side. A second division waits in the first; a third stops issue. */
  private divide(arrival: number, cycles: number): number {
    this.freeAt = Math.max(arrival, this.divideStart);
    this.divideStart = Math.max(this.freeAt + 1, this.divideEnd);
    this.divideEnd = this.divideStart + cycles;
    return this.divideEnd + 1;
  }
}
