import { cycleTable, type Snapshot } from './snapshot';

const OP_FP = 0x53;
const DOUBLE = 1 << 25;

/** The parts of the FPU that work side by side. */
const enum Slice {
  MultiplyAdd,
  MultiplyAddDouble,
  CompareOrMove,
  CompareOrMoveDouble,
  Convert,
  Divide,
}

/** By slice: how many instructions it holds. All but the divider take as many cycles. */
const DEPTHS = [2, 3, 1, 1, 2, 3];
/** From the start of a division or square root to its result, at three bits a cycle. */
const DIVIDE_CYCLES = { single: 10, double: 20 };

/**
 * The floating-point unit: pipelined but for division and square root. Its slices share one write-back port,
 * which goes to the older of two results. The other waits in its slice, and a full slice stops issue.
 */
export class Fpu {
  /** The first cycle in which it takes another instruction. */
  freeAt = 0;
  private divideStart = 0;
  private divideEnd = 0;
  /** By slice: the write-back cycles of its latest instructions, the oldest first. */
  private readonly results = DEPTHS.map(cycleTable);

  /** Returns the write-back cycle. */
  execute(issue: number, bits: number): number {
    const slice = sliceOf(bits);
    const results = this.results[slice];
    const last = results.length - 1;
    this.freeAt = Math.max(issue + 1, results[0]);
    const done = slice === Slice.Divide ? this.divide(bits) : this.freeAt + results.length;
    let writeBack = Math.max(done, results[last] + 1);
    while (this.isPortTaken(writeBack)) writeBack++;
    for (let i = 0; i < last; i++) results[i] = results[i + 1];
    return (results[last] = writeBack);
  }

  exchange(state: Snapshot): void {
    this.freeAt = state.deadline(this.freeAt);
    this.divideStart = state.deadline(this.divideStart);
    this.divideEnd = state.deadline(this.divideEnd);
    for (const results of this.results) state.deadlines(results);
  }

  private isPortTaken(cycle: number): boolean {
    for (const results of this.results) if (results.includes(cycle)) return true;
    return false;
  }

  /** The divider has a register on each side. A second division waits in the first; a third stops issue. */
  private divide(bits: number): number {
    this.freeAt = Math.max(this.freeAt, this.divideStart);
    this.divideStart = Math.max(this.freeAt + 1, this.divideEnd);
    this.divideEnd = this.divideStart + (bits & DOUBLE ? DIVIDE_CYCLES.double : DIVIDE_CYCLES.single);
    return this.divideEnd + 1;
  }
}

function sliceOf(bits: number): Slice {
  const double = (bits & DOUBLE) !== 0;
  const multiplyAdd = double ? Slice.MultiplyAddDouble : Slice.MultiplyAdd;
  if ((bits & 0x7f) !== OP_FP) return multiplyAdd;
  switch (bits >>> 27) {
    case 0b00000: // fadd
    case 0b00001: // fsub
    case 0b00010: // fmul
      return multiplyAdd;
    case 0b00011: // fdiv
    case 0b01011: // fsqrt
      return Slice.Divide;
    case 0b01000: // fcvt between formats
    case 0b11000: // fcvt to an integer
    case 0b11010: // fcvt from an integer
      return Slice.Convert;
    default:
      return double ? Slice.CompareOrMoveDouble : Slice.CompareOrMove;
  }
}
