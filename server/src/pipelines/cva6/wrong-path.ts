import { instructionLength } from '../../isa/decode';
import type { CodeView } from '../../machine/batch';
import { bitsAt } from '../flights';
import { Flow, InstructionScan } from './instruction-scan';

/**
 * Tells which wrong paths need not be fetched, for speed. One that holds no call, return or indirect jump,
 * whichever way its branches are predicted, leaves no mark on the RAS or the BTB.
 */
export class WrongPaths {
  private readonly scanner: InstructionScan;
  /** By first address, for this batch. */
  private readonly known = new Map<number, boolean>();

  constructor(
    private readonly code: CodeView,
    xlen: 32 | 64,
    /** How many instructions the front end can take in before it is full. */
    private readonly depth: number,
  ) {
    this.scanner = new InstructionScan(xlen);
  }

  isInert(pc: number): boolean {
    let inert = this.known.get(pc);
    if (inert === undefined) this.known.set(pc, (inert = this.search(pc)));
    return inert;
  }

  /** Code and its translation change only between batches. */
  forget(): void {
    if (this.known.size > 0) this.known.clear();
  }

  private search(start: number): boolean {
    const { scanner } = this;
    let reached = [start];
    for (let step = 0; step < this.depth; step++) {
      const next: number[] = [];
      for (const pc of reached) {
        const bits = bitsAt(this.code, pc);
        scanner.scan(bits);
        const { flow, call, offset } = scanner;
        if (call || flow === Flow.Return || flow === Flow.JumpRegister) return false;
        const after = pc + instructionLength(bits);
        if (flow !== Flow.Jump && !next.includes(after)) next.push(after);
        if (flow !== Flow.None && !next.includes(pc + offset)) next.push(pc + offset);
      }
      reached = next;
    }
    return true;
  }
}
