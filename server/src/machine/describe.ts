import { decode, type Decoded, instructionLength } from '../isa/decode';
import type { Xlen } from '../isa/operands';
import { FLOAT_REGISTERS, Kind, SiteFlag, type SiteRow, Unit } from './sites';

/** The instruction at the low end of `word`, as a site would describe it. An illegal one uses no register. */
export function describeInstruction(word: number, pc: number, xlen: Xlen): SiteRow {
  return describeDecoded(decode(word, xlen), word, pc, xlen);
}

export function describeDecoded(decoded: Decoded | undefined, word: number, pc: number, xlen: Xlen): SiteRow {
  const length = instructionLength(word);
  const row: SiteRow = {
    bits: length === 2 ? word & 0xffff : word | 0,
    length,
    unit: decoded?.full.unit ?? Unit.Alu,
    width: decoded?.full.width ?? 0,
    kind: Kind.None,
    flags: 0,
    target: 0,
    rd: 0,
    rs1: 0,
    rs2: 0,
    rs3: 0,
  };
  if (!decoded) return row;
  for (const { kind, slot } of decoded.full.operands) {
    if (kind === 'target') row.target = xlen === 32 ? (pc + decoded.imm) >>> 0 : pc + decoded.imm;
    if (slot === 'rd' || slot === 'rs1' || slot === 'rs2' || slot === 'rs3') {
      row[slot] = decoded[slot] + (kind === 'f' ? FLOAT_REGISTERS : 0);
    }
  }
  if (row.unit === Unit.Branch) [row.kind, row.flags] = classifyTransfer(decoded);
  return row;
}

function classifyTransfer({ full, rd, rs1 }: Decoded): [Kind, number] {
  const isLink = (register: number): boolean => register === 1 || register === 5;
  const push = isLink(rd) ? SiteFlag.Push : 0;
  if (full.mnemonic === 'jal') return [push ? Kind.Call : Kind.Jump, push];
  if (full.mnemonic !== 'jalr') return [Kind.Conditional, 0];
  const pop = isLink(rs1) && rs1 !== rd ? SiteFlag.Pop : 0;
  return [pop ? Kind.Return : push ? Kind.Call : Kind.Indirect, SiteFlag.Indirect | push | pop];
}
