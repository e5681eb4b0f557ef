import type { Instruction } from './instruction';
import type { Xlen } from './operands';
import { ATOMIC } from './tables/atomic';
import { BIT_MANIPULATION } from './tables/bit-manipulation';
import { COMPRESSED } from './tables/compressed';
import { FLOAT } from './tables/float';
import { INTEGER } from './tables/integer';
import { SYSTEM } from './tables/system';

/** Every real instruction. Only `rev8` and `zext.h` have two rows, one for each width. */
export const INSTRUCTIONS: readonly Instruction[] = [
  ...INTEGER,
  ...ATOMIC,
  ...FLOAT,
  ...BIT_MANIPULATION,
  ...SYSTEM,
  ...COMPRESSED,
];

/** The row of a lower-case mnemonic, if that width has it. */
export function findInstruction(mnemonic: string, xlen: Xlen): Instruction | undefined {
  return INSTRUCTIONS.find((row) => row.mnemonic === mnemonic && (row.xlen ?? xlen) === xlen);
}

export function instructionsFor(xlen: Xlen): Instruction[] {
  return INSTRUCTIONS.filter((row) => (row.xlen ?? xlen) === xlen);
}
