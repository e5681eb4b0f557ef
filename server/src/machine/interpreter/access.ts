import type { Decoded } from '../../isa/decode';
import type { Instruction } from '../../isa/instruction';
import { accessFault, misaligned, pageFault } from '../faults';
import { DOUBLE, SINGLE } from '../float/format';
import type { Hart } from '../hart';
import { isUnsigned, movesFloat } from '../operations';
import type { Execute } from './execute';
import { requireFloat, writeFloat } from './float';
import { INTEGER_OPERATIONS } from './integer';

export function load(row: Instruction): Execute {
  const { width } = row;
  const [isFloat, isSigned] = [movesFloat(row), !isUnsigned(row)];
  return (hart, instruction) => {
    if (isFloat) requireFloat(hart, instruction);
    const value = hart.mmu.load(addressOf(hart, instruction, 'load'), width);
    if (isFloat) writeFloat(hart, instruction.rd, width === 4 ? SINGLE : DOUBLE, value);
    else hart.setX(instruction.rd, isSigned ? BigInt.asIntN(8 * width, value) : value);
  };
}

export function store(row: Instruction): Execute {
  const isFloat = movesFloat(row);
  return (hart, instruction) => {
    if (isFloat) requireFloat(hart, instruction);
    const value = isFloat ? hart.getF(instruction.rs2) : hart.getX(instruction.rs2);
    hart.mmu.store(addressOf(hart, instruction, 'store'), row.width, value);
  };
}

/** With one hart, an atomic needs only to be aligned. */
export function atomic({ operation, width }: Instruction): Execute {
  const [name] = operation.split('.');
  const bits = width === 4 ? 32 : 64;
  const access = name === 'lr' ? 'load' : 'store';
  const combine =
    name === 'amoswap' ? (_: bigint, b: bigint): bigint => b : INTEGER_OPERATIONS[name.slice(3)];
  return (hart, instruction) => {
    const address = addressOf(hart, instruction, access);
    if (address & (width - 1)) throw misaligned(access, address, width);
    const operand = BigInt.asIntN(bits, hart.getX(instruction.rs2));
    if (name === 'sc') {
      const succeeds = hart.reservation === address;
      if (succeeds) hart.mmu.store(address, width, operand);
      hart.reservation = undefined;
      return hart.setX(instruction.rd, succeeds ? 0n : 1n);
    }
    const old = BigInt.asIntN(bits, hart.mmu.load(address, width, access));
    if (name === 'lr') hart.reservation = address;
    else hart.mmu.store(address, width, combine(old, operand, bits));
    hart.setX(instruction.rd, old);
  };
}

function addressOf(hart: Hart, { rs1, imm }: Decoded, access: 'load' | 'store'): number {
  const sum = hart.getX(rs1) + BigInt(imm);
  const address = hart.toAddress(sum);
  // A number would round such an address, and the fault should name it exactly.
  if (!Number.isSafeInteger(address)) throw (hart.mmu.paging.data ? pageFault : accessFault)(access, sum);
  return (hart.outcome = address);
}
