import { popCount } from './bits';
import type { Instruction } from './instruction';
import { decodeOperand, operandFits, type Slot, type Xlen } from './operands';
import { instructionsFor } from './table';

/** An instruction with its operands by slot, 0 where it has none. A compressed one's are its expansion's. */
export interface Decoded extends Readonly<Record<Slot, number>> {
  /** As encoded. */
  readonly row: Instruction;
  /** The 32-bit row: `row` itself, or what it expands to. */
  readonly full: Instruction;
  /** Unsigned; 16 bits if compressed. */
  readonly bits: number;
}

/** Reads the instruction that starts at the low end of `word`. Undefined if it is illegal. */
export function decode(word: number, xlen: Xlen): Decoded | undefined {
  const bits = instructionLength(word) === 2 ? word & 0xffff : word >>> 0;
  for (const row of candidates(bits, xlen)) {
    if ((bits & row.mask) !== row.match) continue;
    const full = row.expansion?.row ?? row;
    const decoded = {
      row,
      full,
      bits,
      rd: 0,
      rs1: 0,
      rs2: 0,
      rs3: 0,
      imm: 0,
      csr: 0,
      rm: 0,
      pred: 0,
      succ: 0,
    };
    const fits = row.operands.every((operand) =>
      operandFits(operand, (decoded[operand.slot] = decodeOperand(operand, bits)), xlen),
    );
    if (!fits) continue;
    row.expansion?.sources.forEach((source, i) => {
      decoded[full.operands[i].slot] = typeof source === 'number' ? source : decoded[source];
    });
    return decoded;
  }
  return undefined;
}

/** In bytes, from the first 16 bits. */
export function instructionLength(bits: number): 2 | 4 {
  return (bits & 3) === 3 ? 4 : 2;
}

const groups = { 32: new Map<number, Instruction[]>(), 64: new Map<number, Instruction[]>() };

/** The rows that agree with the opcode and funct3, those with the most fixed bits first. */
function candidates(bits: number, xlen: Xlen): Instruction[] {
  const keyMask = instructionLength(bits) === 2 ? 0xe003 : 0x707f;
  const key = bits & keyMask;
  let group = groups[xlen].get(key);
  if (!group) {
    group = instructionsFor(xlen)
      .filter((row) => ((key ^ row.match) & row.mask & keyMask) === 0)
      .sort((a, b) => popCount(b.mask) - popCount(a.mask));
    groups[xlen].set(key, group);
  }
  return group;
}
