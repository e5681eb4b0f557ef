import { binary } from '../base/numbers';
import type { Decoded } from './decode';
import { operandText } from './disassemble';

/** Adjacent bits of an encoding, named as in the ISA manual. */
export interface Field {
  readonly name: string;
  readonly high: number;
  readonly low: number;
  /** Highest first. */
  readonly bits: string;
  /** For a field of an operand, the whole operand as text. */
  readonly value?: string;
}

type Layout = readonly (readonly [name: string, high: number, low: number])[];

/** Names for the bits that no operand uses. The first that fits wins. */
// prettier-ignore
const FIXED: Record<2 | 4, Layout> = {
  2: [['funct6', 15, 10], ['funct4', 15, 12], ['funct3', 15, 13], ['imm[5]', 12, 12], ['rd', 11, 7],
      ['funct2', 11, 10], ['rs2', 6, 2], ['funct2', 6, 5], ['op', 1, 0]],
  4: [['funct12', 31, 20], ['funct7', 31, 25], ['funct6', 31, 26], ['fm', 31, 28], ['fmt', 26, 25],
      ['rs1', 19, 15], ['funct3', 14, 12], ['rd', 11, 7], ['opcode', 6, 0]],
};

/** The fields that make up an encoding, from the highest bit to the lowest. */
export function encodingFields(decoded: Decoded): Field[] {
  const { row } = decoded;
  const fields: Field[] = [];
  const add = (name: string, high: number, low: number, value?: string): void => {
    if (fields.some((field) => field.low <= high && low <= field.high)) return;
    fields.push({ name, high, low, bits: binary(decoded.bits >>> low, high - low + 1), value });
  };
  for (const operand of row.operands) {
    const { slot, pieces, bias } = operand;
    for (const { high, low, notation } of pieces) {
      const name = slot === 'imm' ? `imm[${notation}]` : bias ? `${slot}'` : slot;
      add(name, high, low, operandText(operand, decoded[slot]));
    }
  }
  // Only the register-register arithmetic has a six-bit function code.
  const isArithmetic = row.length === 2 && (row.mask & 0xfc63) === 0xfc63 && row.operands.length === 2;
  for (const [name, high, low] of FIXED[row.length]) {
    if (row.length === 4 || name !== 'funct6' || isArithmetic) add(name, high, low);
  }
  return fields.sort((a, b) => b.high - a.high);
}
