import { type Instruction, Unit } from '../../isa/instruction';
import type { Xlen } from '../../isa/operands';
import { atomic, load, store } from './access';
import { controlTransfer } from './control';
import { csrInstruction } from './csr';
import type { Execute } from './execute';
import { float } from './float';
import { division, integer } from './integer';
import { SYSTEM } from './system';

/** All other units do integer operations. */
const BY_UNIT: Partial<Record<Unit, (row: Instruction, xlen: Xlen) => Execute>> = {
  [Unit.Branch]: controlTransfer,
  [Unit.Load]: load,
  [Unit.Store]: store,
  [Unit.Atomic]: atomic,
  [Unit.Float]: float,
  [Unit.Csr]: csrInstruction,
  [Unit.Divide]: division,
};

const known = { 32: new Map<Instruction, Execute>(), 64: new Map<Instruction, Execute>() };

/**
 * What a 32-bit row does. This is the definition of the instruction set, written for clarity in BigInt;
 * hot code is translated, and comes back here for anything unusual.
 */
export function semanticsOf(row: Instruction, xlen: Xlen): Execute {
  const execute = known[xlen].get(row) ?? SYSTEM[row.mnemonic] ?? (BY_UNIT[row.unit] ?? integer)(row, xlen);
  known[xlen].set(row, execute);
  return execute;
}
