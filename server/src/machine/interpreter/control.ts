import type { Instruction } from '../../isa/instruction';
import type { Hart } from '../hart';
import type { Execute } from './execute';
import { isBelow } from './integer';

export function controlTransfer({ mnemonic }: Instruction): Execute {
  if (mnemonic === 'jal') return jal;
  if (mnemonic === 'jalr') return jalr;
  const holds = CONDITIONS[mnemonic];
  return (hart, { rs1, rs2, imm }) => {
    const taken = holds(hart.getX(rs1), hart.getX(rs2));
    hart.outcome = Number(taken);
    if (taken) hart.nextPc = hart.wrap(hart.pc + imm);
  };
}

/** Goes to an address that came from a register. */
export function jumpTo(hart: Hart, target: bigint): void {
  hart.jumpTarget = BigInt.asIntN(64, target & ~1n);
  hart.outcome = hart.nextPc = hart.toAddress(hart.jumpTarget);
}

const CONDITIONS: Record<string, (a: bigint, b: bigint) => boolean> = {
  beq: (a, b) => a === b,
  bne: (a, b) => a !== b,
  blt: (a, b) => a < b,
  bge: (a, b) => a >= b,
  bltu: isBelow,
  bgeu: (a, b) => !isBelow(a, b),
};

const jal: Execute = (hart, { rd, imm }) => {
  hart.setX(rd, hart.nextPc);
  hart.nextPc = hart.wrap(hart.pc + imm);
};

const jalr: Execute = (hart, { rd, rs1, imm }) => {
  const target = hart.getX(rs1) + BigInt(imm);
  hart.setX(rd, hart.nextPc);
  jumpTo(hart, target);
};
