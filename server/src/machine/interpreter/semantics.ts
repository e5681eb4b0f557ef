import { type Instruction, Unit } from '../../isa/instruction';
import type { Xlen } from '../../isa/operands';
import { atomic, load, store } from './access';
import { controlTransfer } from './control';
import { csrInstruction } from './csr';
import type { Execute } from './execute';
import { float } from './float';
import { division, integer } from './integer';
import { SYSTEM } from './system';

const known = { 32: new Map<Instruction, Execute>(), 64: new Map<Instruction, Execute>() };

/**
 * What a 32-bit row does. This is the definition of the instruction set, written for clarity in BigInt;
 * hot code is translated, and comes back here for anything unusual.
 */
export function semanticsOf(row: Instruction, xlen: Xlen): Execute {
  let execute = known[xlen].get(row);
  if (!execute) known[xlen].set(row, (execute = SYSTEM[row.mnemonic] ?? byUnit(row, xlen)));
  return execute;
}

function byUnit(row: Instruction, xlen: Xlen): Execute {
  switch (row.unit) {
    case Unit.Branch:
      return controlTransfer(row);
    case Unit.Load:
      return load(row);
    case Unit.Store:
      return store(row);
    case Unit.Atomic:
      return atomic(row);
    case Unit.Float:
      return float(row);
    case Unit.Csr:
      return csrInstruction(row);
    case Unit.Divide:
      return division(row, xlen);
    default:
      return integer(row, xlen);
  }
}
