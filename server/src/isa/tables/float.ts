import { type Instruction, type Row, rows, RV64, Unit } from '../instruction';

const FUSED = 'fd, fs1, fs2, fs3, rm';
const ROUNDED = 'fd, fs1, fs2, rm';
const BINARY = 'fd, fs1, fs2';
const COMPARE = 'rd, fs1, fs2';
const TO_INTEGER = 'rd, fs1, rm';
const FROM_INTEGER = 'fd, rs1, rm';
/** A conversion that cannot round has the field for a rounding mode, but no operand. */
const EXACT = { ignored: 0x7000 };
const DOUBLE_FORMAT = 1 << 25;

/** What both precisions have, with `?` for the letter and the encoding for singles. */
// prettier-ignore
const EITHER: readonly Row[] = [
  ['fmadd.?',   0x00000043, FUSED, 'Multiply and add, rounding once: rd = rs1 * rs2 + rs3'],
  ['fmsub.?',   0x00000047, FUSED, 'Multiply and subtract, rounding once: rd = rs1 * rs2 - rs3'],
  ['fnmsub.?',  0x0000004b, FUSED, 'Negated multiply and subtract, rounding once: rd = -(rs1 * rs2) + rs3'],
  ['fnmadd.?',  0x0000004f, FUSED, 'Negated multiply and add, rounding once: rd = -(rs1 * rs2) - rs3'],
  ['fadd.?',    0x00000053, ROUNDED, 'Add: rd = rs1 + rs2'],
  ['fsub.?',    0x08000053, ROUNDED, 'Subtract: rd = rs1 - rs2'],
  ['fmul.?',    0x10000053, ROUNDED, 'Multiply: rd = rs1 * rs2'],
  ['fdiv.?',    0x18000053, ROUNDED, 'Divide: rd = rs1 / rs2'],
  ['fsqrt.?',   0x58000053, 'fd, fs1, rm', 'Square root: rd = the square root of rs1'],
  ['fsgnj.?',   0x20000053, BINARY, 'Copy sign: rd = rs1 with the sign of rs2'],
  ['fsgnjn.?',  0x20001053, BINARY, 'Copy opposite sign: rd = rs1 with the sign of -rs2'],
  ['fsgnjx.?',  0x20002053, BINARY, 'Multiply signs: rd = rs1, negated if rs2 is negative'],
  ['fmin.?',    0x28000053, BINARY, 'Minimum: rd = the lesser of rs1 and rs2, ignoring a NaN'],
  ['fmax.?',    0x28001053, BINARY, 'Maximum: rd = the greater of rs1 and rs2, ignoring a NaN'],
  ['feq.?',     0xa0002053, COMPARE, 'Compare: rd = 1 if rs1 == rs2, else 0'],
  ['flt.?',     0xa0001053, COMPARE, 'Compare: rd = 1 if rs1 < rs2, else 0'],
  ['fle.?',     0xa0000053, COMPARE, 'Compare: rd = 1 if rs1 <= rs2, else 0'],
  ['fclass.?',  0xe0001053, 'rd, fs1', 'Classify: rd = one of ten bits, for the sign and kind of rs1'],
  ['fcvt.w.?',  0xc0000053, TO_INTEGER, 'Convert rs1 to a signed 32-bit integer in rd'],
  ['fcvt.wu.?', 0xc0100053, TO_INTEGER, 'Convert rs1 to an unsigned 32-bit integer in rd'],
  ['fcvt.l.?',  0xc0200053, TO_INTEGER, 'Convert rs1 to a signed 64-bit integer in rd', RV64],
  ['fcvt.lu.?', 0xc0300053, TO_INTEGER, 'Convert rs1 to an unsigned 64-bit integer in rd', RV64],
  ['fcvt.?.l',  0xd0200053, FROM_INTEGER, 'Convert the signed 64-bit integer in rs1 to a float in rd', RV64],
  ['fcvt.?.lu', 0xd0300053, FROM_INTEGER, 'Convert the unsigned 64-bit integer in rs1 to a float in rd', RV64],
];

function inPrecision(letter: string, format: number, name: string): Row[] {
  return EITHER.map(([mnemonic, match, syntax, meaning, details]) => [
    mnemonic.replace('?', letter),
    match | format,
    syntax,
    `${meaning} (${name} precision)`,
    details,
  ]);
}

// prettier-ignore
export const FLOAT: readonly Instruction[] = [
  ...rows('f', Unit.Load,  [['flw', 0x00002007, 'fd, immI(rs1)', 'Load single: rd = the 32 bits at rs1 + imm', { width: 4 }]]),
  ...rows('d', Unit.Load,  [['fld', 0x00003007, 'fd, immI(rs1)', 'Load double: rd = the 64 bits at rs1 + imm', { width: 8 }]]),
  ...rows('f', Unit.Store, [['fsw', 0x00002027, 'fs2, immS(rs1)', 'Store single: rs2 goes to rs1 + imm', { width: 4 }]]),
  ...rows('d', Unit.Store, [['fsd', 0x00003027, 'fs2, immS(rs1)', 'Store double: rs2 goes to rs1 + imm', { width: 8 }]]),
  ...rows('f', Unit.Float, [
    ...inPrecision('s', 0, 'single'),
    ['fcvt.s.w',  0xd0000053, FROM_INTEGER, 'Convert the signed 32-bit integer in rs1 to a single in rd'],
    ['fcvt.s.wu', 0xd0100053, FROM_INTEGER, 'Convert the unsigned 32-bit integer in rs1 to a single in rd'],
    ['fmv.x.w',   0xe0000053, 'rd, fs1', 'Copy the 32 bits of a single to an integer register, sign-extended'],
    ['fmv.w.x',   0xf0000053, 'fd, rs1', 'Copy the low 32 bits of an integer register to a single'],
  ]),
  ...rows('d', Unit.Float, [
    ...inPrecision('d', DOUBLE_FORMAT, 'double'),
    ['fcvt.d.w',  0xd2000053, 'fd, rs1', 'Convert the signed 32-bit integer in rs1 to a double in rd', EXACT],
    ['fcvt.d.wu', 0xd2100053, 'fd, rs1', 'Convert the unsigned 32-bit integer in rs1 to a double in rd', EXACT],
    ['fcvt.s.d',  0x40100053, 'fd, fs1, rm', 'Convert the double in rs1 to a single in rd'],
    ['fcvt.d.s',  0x42000053, 'fd, fs1', 'Convert the single in rs1 to a double in rd', EXACT],
    ['fmv.x.d',   0xe2000053, 'rd, fs1', 'Copy the 64 bits of a double to an integer register', RV64],
    ['fmv.d.x',   0xf2000053, 'fd, rs1', 'Copy the 64 bits of an integer register to a double', RV64],
  ]),
];
