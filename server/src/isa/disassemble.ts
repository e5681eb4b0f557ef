import { hex } from '../base/numbers';
import { CSR_BY_NUMBER } from './csrs';
import { decode, instructionLength } from './decode';
import type { Instruction } from './instruction';
import { type Operand, ROUNDING_MODES, type Xlen } from './operands';
import { F_REGISTERS, X_REGISTERS } from './registers';

/**
 * The instruction at the low end of `bits` as text, without pseudo-instructions; data if it is illegal.
 * `label` may name a branch's target.
 */
export function disassemble(
  bits: number,
  pc: number,
  xlen: Xlen,
  label?: (address: number) => string | undefined,
): string {
  const decoded = decode(bits, xlen);
  if (!decoded) {
    return instructionLength(bits) === 2 ? `.half ${hex(bits & 0xffff, 4)}` : `.word ${hex(bits >>> 0, 8)}`;
  }
  const { row } = decoded;
  const allDefault = row.operands.every((operand) => decoded[operand.slot] === operand.default);
  return write(row, (operand) => {
    const value = decoded[operand.slot];
    if (allDefault || (operand.kind === 'rounding' && value === operand.default)) return undefined;
    if (operand.kind !== 'target') return operandText(operand, value);
    const address = xlen === 32 ? (pc + value) >>> 0 : pc + value;
    return label?.(address) ?? hex(address);
  });
}

/** How an instruction is written, such as "lw rd, imm(rs1)". */
export function signature(row: Instruction): string {
  return write(row, operandName);
}

/** What signatures and meanings call an operand. */
function operandName({ kind, slot, pieces, bias }: Operand): string {
  if (pieces.length === 0) return X_REGISTERS[bias].name;
  return kind === 'target' ? 'target' : slot;
}

export function operandText({ kind, max, writtenBits }: Operand, value: number): string {
  switch (kind) {
    case 'x':
      return X_REGISTERS[value].name;
    case 'f':
      return F_REGISTERS[value].name;
    case 'csr':
      return CSR_BY_NUMBER.get(value)?.name ?? hex(value);
    case 'rounding':
      return ROUNDING_MODES[value] ?? String(value);
    case 'fence':
      return [...'iorw'].filter((_, i) => value & (8 >> i)).join('') || '0';
    default:
      return kind === 'immediate' && (writtenBits || max === 0xfffff) ? hex(value) : String(value);
  }
}

function write({ mnemonic, operands }: Instruction, show: (operand: Operand) => string | undefined): string {
  let text = mnemonic;
  operands.forEach((operand, i) => {
    const shown = show(operand);
    if (shown === undefined) return;
    const followsOffset = operand.base && operands[i - 1].kind === 'immediate';
    text += (followsOffset ? '' : i === 0 ? ' ' : ', ') + (operand.base ? `(${shown})` : shown);
  });
  return text;
}
