import { groupBy } from '../base/arrays';
import { decode, type Decoded } from './decode';
import type { Instruction } from './instruction';
import { encodeOperand, operandFits, type Xlen } from './operands';
import { COMPRESSED } from './tables/compressed';

/** The unsigned encoding. Values are in the order of `row.operands`; those left out take their defaults. */
export function encode(row: Instruction, values: readonly number[]): number {
  let bits = row.match;
  for (let i = 0; i < row.operands.length; i++) {
    bits |= encodeOperand(row.operands[i], values[i] ?? row.operands[i].default);
  }
  return bits >>> 0;
}

const COMMUTATIVE = new Set(['add', 'addw', 'and', 'or', 'xor']);

/**
 * The 16-bit encoding that GNU as picks for a 32-bit one, if there is one. GNU as compresses a jump only
 * when it is written as a pseudo-instruction (`j`, `jal label`, `jr`, `ret`), which is for the caller to know.
 */
export function compress(bits: number, xlen: Xlen): number | undefined {
  const decoded = decode(bits, xlen);
  if (!decoded) return undefined;
  const { row, rd, rs1, rs2, imm } = decoded;
  const direct = compressAs(row.mnemonic, decoded, xlen);
  if (direct !== undefined) return direct;
  if (row.mnemonic === 'addi' && imm === 0) return compressAs('add', { ...decoded, rs1: 0, rs2: rs1 }, xlen);
  if (!COMMUTATIVE.has(row.mnemonic) || rd !== rs2) return undefined;
  return rs1 === 0 ? undefined : compressAs(row.mnemonic, { ...decoded, rs1: rs2, rs2: rs1 }, xlen);
}

const SHORT_FORMS = groupBy(COMPRESSED, ({ expansion }) => expansion!.row.mnemonic);

function compressAs(mnemonic: string, decoded: Decoded, xlen: Xlen): number | undefined {
  for (const short of SHORT_FORMS.get(mnemonic) ?? []) {
    const { row, sources } = short.expansion!;
    const fits =
      (short.xlen ?? xlen) === xlen &&
      short.operands.every((operand) => operandFits(operand, decoded[operand.slot], xlen)) &&
      row.operands.every(({ slot }, i) => {
        const source = sources[i];
        return decoded[slot] === (typeof source === 'number' ? source : decoded[source]);
      });
    if (fits && !isHint(short, decoded)) {
      return encode(
        short,
        short.operands.map(({ slot }) => decoded[slot]),
      );
    }
  }
  return undefined;
}

/** Encodings without an effect are set aside as hints, so assemblers do not choose them. */
function isHint({ mnemonic, operands }: Instruction, { rd, imm }: Decoded): boolean {
  if (operands[0]?.slot === 'rd' && operands[0].kind === 'x' && rd === 0) return true;
  return imm === 0 && ['c.addi', 'c.slli', 'c.srli', 'c.srai'].includes(mnemonic);
}
