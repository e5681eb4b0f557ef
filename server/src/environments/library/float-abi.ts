import type { Program } from '../../program/program';
import { instructionLength } from '../../isa/decode';
import type { Xlen } from '../../isa/operands';
import { FA0 } from '../../isa/registers';
import { describeInstruction } from '../../machine/describe';
import { FLOAT_REGISTERS } from '../../machine/sites';
import type { FloatWidth } from '../numbers/bits';

/**
 * The widest float that the program passes in float registers. Assembly does not name its ABI, but code
 * that passes floats there must put something in fa0, which compilers otherwise pick last.
 */
export function floatAbiOf({ sections, march, xlen }: Program): 0 | FloatWidth {
  if (!sections.some(({ executable, bytes }) => executable && writesFa0(bytes, xlen))) return 0;
  return march === undefined || /^rv\d+([a-y\d]*|.*_)[dg]/i.test(march) ? 64 : 32;
}

function writesFa0(code: Uint8Array, xlen: Xlen): boolean {
  for (let at = 0; at < code.length; at += instructionLength(code[at])) {
    const bits = code[at] | (code[at + 1] << 8) | (code[at + 2] << 16) | (code[at + 3] << 24);
    if (describeInstruction(bits, 0, xlen).rd === FLOAT_REGISTERS + FA0) return true;
  }
  return false;
}
