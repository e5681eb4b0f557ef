import type { Kind } from '../../isa/instruction';

export type TraceFormat = 'text' | 'hunch' | 'champsim' | 'cbp2025';

const CAPACITY = 8192;

/** A stretch of a trace's branches, in order. The reader fills the same one again and again. */
export class BranchBatch {
  count = 0;
  /** The instructions that this stretch covers, branches included; undefined if the trace does not say. */
  instructions: number | undefined;
  /** Whether the traced program has compressed RISC-V instructions. Only Hunch's own format says. */
  compressed = false;
  /** Signed, as on RV64. Bits above 2^53 are dropped. */
  readonly pc = new Float64Array(CAPACITY);
  /** NaN if unknown. */
  readonly target = new Float64Array(CAPACITY);
  readonly taken = new Uint8Array(CAPACITY);
  /** A Kind. */
  readonly kind = new Uint8Array(CAPACITY);
  /** For a call: 1 if the trace says that its target comes from a register. */
  readonly indirect = new Uint8Array(CAPACITY);
  /** The instruction's size in bytes, which gives a call's return address; 0 if unknown. */
  readonly length = new Uint8Array(CAPACITY);

  constructor(readonly format: TraceFormat) {}

  get isFull(): boolean {
    return this.count === CAPACITY;
  }

  add(pc: number, target: number, taken: number, kind: Kind, length: number, indirect = false): void {
    const row = this.count++;
    this.pc[row] = pc;
    this.target[row] = target;
    this.taken[row] = taken;
    this.kind[row] = kind;
    this.length[row] = length;
    this.indirect[row] = indirect ? 1 : 0;
  }

  countInstructions(count: number): void {
    this.instructions = (this.instructions ?? 0) + count;
  }

  clear(): void {
    this.count = 0;
    this.instructions &&= 0;
  }
}

/** An address from its two 32-bit halves. */
export function address(high: number, low: number): number {
  return ((high << 11) >> 11) * 2 ** 32 + (low >>> 0);
}
