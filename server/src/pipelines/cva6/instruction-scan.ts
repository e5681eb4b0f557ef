import { isTrapReturn } from '../system';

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

/** Classifies raw instruction bits, ahead of decode. */
export class InstructionScan {
  flow = Flow.None;
  call = false;
  /** Of a branch or jump. */
  offset = 0;

  constructor(private readonly xlen: 32 | 64) {}

  scan(bits: number): void {
    this.flow = Flow.None;
    this.call = false;
    if ((bits & 3) === 3) this.scanFull(bits);
    else this.scanCompressed(bits);
  }

  private scanFull(bits: number): void {
    const opcode = bits & 0x7f;
    const rd = (bits >> 7) & 31;
    if (opcode === 0x63) {
      this.flow = Flow.Branch;
      this.offset = branchOffset(bits);
    } else if (opcode === 0x6f) {
      this.flow = Flow.Jump;
      this.call = isLink(rd);
      this.offset = jumpOffset(bits);
    } else if (opcode === 0x67) {
      const rs1 = (bits >> 15) & 31;
      this.flow = isLink(rs1) && rs1 !== rd ? Flow.Return : Flow.JumpRegister;
      this.call = isLink(rd);
    } else if (isTrapReturn(bits)) {
      // Taken as a jump to itself, so that nothing behind it is fetched.
      this.flow = Flow.Jump;
      this.offset = 0;
    }
  }

  private scanCompressed(bits: number): void {
    const opcode = bits & 0xe003;
    if (opcode === 0xc001 || opcode === 0xe001) {
      this.flow = Flow.Branch;
      this.offset = compressedBranchOffset(bits);
    } else if (opcode === 0xa001 || (opcode === 0x2001 && this.xlen === 32)) {
      this.flow = Flow.Jump;
      this.call = opcode === 0x2001;
      this.offset = compressedJumpOffset(bits);
    } else if ((bits & 0xe07f) === 0x8002) {
      this.call = (bits & 0x1000) !== 0;
      this.flow = !this.call && isLink((bits >> 7) & 31) ? Flow.Return : Flow.JumpRegister;
    }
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

function branchOffset(bits: number): number {
  return ((bits >> 31) << 12) | ((bits << 4) & 0x800) | ((bits >> 20) & 0x7e0) | ((bits >> 7) & 0x1e);
}

function jumpOffset(bits: number): number {
  return ((bits >> 31) << 20) | (bits & 0xff000) | ((bits >> 9) & 0x800) | ((bits >> 20) & 0x7fe);
}

function compressedBranchOffset(bits: number): number {
  const sign = ((bits << 19) >> 31) << 8;
  return sign | ((bits << 1) & 0xc0) | ((bits << 3) & 0x20) | ((bits >> 7) & 0x18) | ((bits >> 2) & 6);
}

function compressedJumpOffset(bits: number): number {
  const sign = ((bits << 19) >> 31) << 11;
  const high = ((bits << 2) & 0x400) | ((bits >> 1) & 0x340) | ((bits << 1) & 0x80);
  return sign | high | ((bits << 3) & 0x20) | ((bits >> 7) & 0x10) | ((bits >> 2) & 0xe);
}
