import { type Instruction, rows, RV32, RV64, Unit } from '../instruction';

const R = 'rd, rs1, rs2';
const UNARY = 'rd, rs1';
const SHIFT = 'rd, rs1, shamt';

/** Zba, Zbb, Zbs and Zicond. */
// prettier-ignore
export const BIT_MANIPULATION: readonly Instruction[] = [
  ...rows('zba', Unit.Alu, [
    ['sh1add',    0x20002033, R, 'Shift and add: rd = (rs1 << 1) + rs2'],
    ['sh2add',    0x20004033, R, 'Shift and add: rd = (rs1 << 2) + rs2'],
    ['sh3add',    0x20006033, R, 'Shift and add: rd = (rs1 << 3) + rs2'],
    ['add.uw',    0x0800003b, R, 'Add unsigned word: rd = the low 32 bits of rs1 + rs2', RV64],
    ['sh1add.uw', 0x2000203b, R, 'Shift unsigned word and add: rd = (the low 32 bits of rs1 << 1) + rs2', RV64],
    ['sh2add.uw', 0x2000403b, R, 'Shift unsigned word and add: rd = (the low 32 bits of rs1 << 2) + rs2', RV64],
    ['sh3add.uw', 0x2000603b, R, 'Shift unsigned word and add: rd = (the low 32 bits of rs1 << 3) + rs2', RV64],
    ['slli.uw',   0x0800101b, SHIFT, 'Shift unsigned word left: rd = the low 32 bits of rs1 << imm', RV64],
  ]),
  ...rows('zbb', Unit.Alu, [
    ['andn',   0x40007033, R, 'And with complement: rd = rs1 & ~rs2'],
    ['orn',    0x40006033, R, 'Or with complement: rd = rs1 | ~rs2'],
    ['xnor',   0x40004033, R, 'Exclusive nor: rd = ~(rs1 ^ rs2)'],
    ['clz',    0x60001013, UNARY, 'Count leading zeros: rd = the number of zeros above the highest 1 of rs1'],
    ['ctz',    0x60101013, UNARY, 'Count trailing zeros: rd = the number of zeros below the lowest 1 of rs1'],
    ['cpop',   0x60201013, UNARY, 'Count population: rd = the number of ones in rs1'],
    ['clzw',   0x6000101b, UNARY, 'Count leading zeros in the low 32 bits of rs1', RV64],
    ['ctzw',   0x6010101b, UNARY, 'Count trailing zeros in the low 32 bits of rs1', RV64],
    ['cpopw',  0x6020101b, UNARY, 'Count the ones in the low 32 bits of rs1', RV64],
    ['max',    0x0a006033, R, 'Maximum: rd = the greater of rs1 and rs2, signed'],
    ['maxu',   0x0a007033, R, 'Maximum: rd = the greater of rs1 and rs2, unsigned'],
    ['min',    0x0a004033, R, 'Minimum: rd = the lesser of rs1 and rs2, signed'],
    ['minu',   0x0a005033, R, 'Minimum: rd = the lesser of rs1 and rs2, unsigned'],
    ['sext.b', 0x60401013, UNARY, 'Sign-extend byte: rd = the low 8 bits of rs1, signed'],
    ['sext.h', 0x60501013, UNARY, 'Sign-extend half-word: rd = the low 16 bits of rs1, signed'],
    ['zext.h', 0x08004033, UNARY, 'Zero-extend half-word: rd = rs1 & 0xffff', RV32],
    ['zext.h', 0x0800403b, UNARY, 'Zero-extend half-word: rd = rs1 & 0xffff', RV64],
    ['rol',    0x60001033, R, 'Rotate left: rd = rs1 rotated by rs2 bits'],
    ['ror',    0x60005033, R, 'Rotate right: rd = rs1 rotated by rs2 bits'],
    ['rori',   0x60005013, SHIFT, 'Rotate right: rd = rs1 rotated by imm bits'],
    ['rolw',   0x6000103b, R, 'Rotate the low 32 bits of rs1 left by rs2 bits, sign-extended', RV64],
    ['rorw',   0x6000503b, R, 'Rotate the low 32 bits of rs1 right by rs2 bits, sign-extended', RV64],
    ['roriw',  0x6000501b, 'rd, rs1, shamtW', 'Rotate the low 32 bits of rs1 right by imm bits, sign-extended', RV64],
    ['orc.b',  0x28705013, UNARY, 'Or-combine bytes: rd = rs1 with each byte that is not 0 set to 0xff'],
    ['rev8',   0x69805013, UNARY, 'Reverse bytes: rd = rs1 in the opposite byte order', RV32],
    ['rev8',   0x6b805013, UNARY, 'Reverse bytes: rd = rs1 in the opposite byte order', RV64],
  ]),
  ...rows('zbs', Unit.Alu, [
    ['bclr',  0x48001033, R, 'Clear bit: rd = rs1 & ~(1 << rs2)'],
    ['bext',  0x48005033, R, 'Extract bit: rd = (rs1 >> rs2) & 1'],
    ['binv',  0x68001033, R, 'Invert bit: rd = rs1 ^ (1 << rs2)'],
    ['bset',  0x28001033, R, 'Set bit: rd = rs1 | (1 << rs2)'],
    ['bclri', 0x48001013, SHIFT, 'Clear bit: rd = rs1 & ~(1 << imm)'],
    ['bexti', 0x48005013, SHIFT, 'Extract bit: rd = (rs1 >> imm) & 1'],
    ['binvi', 0x68001013, SHIFT, 'Invert bit: rd = rs1 ^ (1 << imm)'],
    ['bseti', 0x28001013, SHIFT, 'Set bit: rd = rs1 | (1 << imm)'],
  ]),
  ...rows('zicond', Unit.Alu, [
    ['czero.eqz', 0x0e005033, R, 'Conditional zero: rd = 0 if rs2 == 0, else rs1'],
    ['czero.nez', 0x0e007033, R, 'Conditional zero: rd = 0 if rs2 != 0, else rs1'],
  ]),
];
