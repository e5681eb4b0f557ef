import { decodeOperand, OPERANDS, type Xlen } from '../../isa/operands';
import { isTrapReturn } from '../system';
import type { FetchEntry } from './branch-prediction';

/** Control flow as the front end tells it apart. This is not quite the ISA manual's table of hints. */
export const enum Flow {
  None,
  /** Its direction comes from the BHT. */
  Branch,
  /** Always taken. */
  Jump,
  /** Its target comes from the RAS. */
  Return,
  /** Its target comes from the BTB. */
  JumpRegister,
}

/** One bit for each quadrant and funct3: c.jal, c.j, c.beqz and c.bnez, and the group of c.jr and c.jalr. */
const COMPRESSED_FLOW = (0b1110_0010 << 8) | (0b0001_0000 << 16);

/** Classifies an instruction by its raw bits, ahead of decode. */
export function scan(entry: Pick<FetchEntry, 'bits' | 'flow' | 'call' | 'offset'>, xlen: Xlen): void {
  const { bits } = entry;
  const opcode = bits & ((bits & 3) === 3 ? 0x7f : 0xe003);
  const rd = (bits >> 7) & 31;
  entry.flow = Flow.None;
  entry.call = false;
  if (opcode === 0x63 || opcode === 0xc001 || opcode === 0xe001) {
    entry.flow = Flow.Branch;
    entry.offset = decodeOperand(opcode === 0x63 ? OPERANDS.immB : OPERANDS.cBranch, bits);
  } else if (opcode === 0x6f) {
    entry.flow = Flow.Jump;
    entry.call = isLink(rd);
    entry.offset = decodeOperand(OPERANDS.immJ, bits);
  } else if (opcode === 0xa001 || (opcode === 0x2001 && xlen === 32)) {
    entry.flow = Flow.Jump;
    entry.call = opcode === 0x2001;
    entry.offset = decodeOperand(OPERANDS.cJump, bits);
  } else if (opcode === 0x67) {
    const rs1 = (bits >> 15) & 31;
    entry.flow = isLink(rs1) && rs1 !== rd ? Flow.Return : Flow.JumpRegister;
    entry.call = isLink(rd);
  } else if ((bits & 0xe07f) === 0x8002) {
    // c.jr and c.jalr have their source where others have rd.
    entry.call = (bits & 0x1000) !== 0;
    entry.flow = !entry.call && isLink(rd) ? Flow.Return : Flow.JumpRegister;
  } else if (isTrapReturn(bits)) {
    // Taken as a jump to itself, so that nothing behind it is fetched.
    entry.flow = Flow.Jump;
    entry.offset = 0;
  }
}

/** False for most instructions that are not control flow, and never for one that is. */
export function mayBeControlFlow(bits: number): boolean {
  return (bits & 3) === 3
    ? (bits & 0x60) === 0x60
    : ((COMPRESSED_FLOW >> (((bits & 3) << 3) | (bits >> 13))) & 1) !== 0;
}

function isLink(register: number): boolean {
  return register === 1 || register === 5;
}
