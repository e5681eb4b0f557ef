import type { Program } from '../../program/program';
import { FA0 } from '../../isa/registers';
import type { FloatWidth } from '../numbers/bits';

/**
 * The widest float that the program passes in float registers. Assembly does not name its ABI, but code
 * that passes floats there must put something in fa0, which compilers otherwise pick last.
 */
export function floatAbiOf({ sections, march, xlen }: Program): 0 | FloatWidth {
  if (!sections.some(({ executable, bytes }) => executable && writesFa0(bytes, xlen))) return 0;
  return march === undefined || /^rv\d+([a-y\d]*|.*_)[dg]/i.test(march) ? 64 : 32;
}

function writesFa0(code: Uint8Array, xlen: number): boolean {
  for (let at = 0; at < code.length; at += (code[at] & 3) === 3 ? 4 : 2) {
    const bits = code[at] | (code[at + 1] << 8) | (code[at + 2] << 16) | (code[at + 3] << 24);
    if (floatDestination(bits, xlen) === FA0) return true;
  }
  return false;
}

const LOAD_FP = 0x07;
const OP_FP = 0x53;
const FUSED = [0x43, 0x47, 0x4b, 0x4f];
/** Comparisons, conversions to integers and moves to x registers. */
const TO_INTEGER = [0x14, 0x18, 0x1c];

function floatDestination(bits: number, xlen: number): number | undefined {
  const [quadrant, opcode, rd] = [bits & 3, bits & 0x7f, (bits >> 7) & 31];
  if (quadrant === 3) {
    const isFloat =
      opcode === OP_FP ? !TO_INTEGER.includes(bits >>> 27) : opcode === LOAD_FP || FUSED.includes(opcode);
    return isFloat ? rd : undefined;
  }
  const funct3 = (bits >> 13) & 7;
  if (quadrant === 1 || !(funct3 === 1 || (funct3 === 3 && xlen === 32))) return undefined;
  return quadrant === 0 ? 8 + ((bits >> 2) & 7) : rd;
}
