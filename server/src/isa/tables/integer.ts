import { type Instruction, rows, RV64, Unit } from '../instruction';

const R = 'rd, rs1, rs2';
const I = 'rd, rs1, immI';
const BRANCH = 'rs1, rs2, immB';
const LOAD = 'rd, immI(rs1)';
const STORE = 'rs2, immS(rs1)';
const ON_WORDS = 'on the low 32 bits, sign-extended';

/** The base instructions, and multiplication and division. */
// prettier-ignore
export const INTEGER: readonly Instruction[] = [
  ...rows('i', Unit.Alu, [
    ['lui',   0x00000037, 'rd, immU', 'Load upper immediate: rd = imm << 12'],
    ['auipc', 0x00000017, 'rd, immU', 'Add upper immediate to pc: rd = pc + (imm << 12)'],
    ['addi',  0x00000013, I, 'Add immediate: rd = rs1 + imm'],
    ['slti',  0x00002013, I, 'Set if less than immediate: rd = 1 if rs1 < imm, signed, else 0'],
    ['sltiu', 0x00003013, I, 'Set if less than immediate: rd = 1 if rs1 < imm, unsigned, else 0'],
    ['xori',  0x00004013, I, 'Exclusive or with immediate: rd = rs1 ^ imm'],
    ['ori',   0x00006013, I, 'Or with immediate: rd = rs1 | imm'],
    ['andi',  0x00007013, I, 'And with immediate: rd = rs1 & imm'],
    ['slli',  0x00001013, 'rd, rs1, shamt', 'Shift left: rd = rs1 << imm'],
    ['srli',  0x00005013, 'rd, rs1, shamt', 'Shift right, filling with zeros: rd = rs1 >> imm'],
    ['srai',  0x40005013, 'rd, rs1, shamt', 'Shift right, copying the sign: rd = rs1 >> imm'],
    ['add',   0x00000033, R, 'Add: rd = rs1 + rs2'],
    ['sub',   0x40000033, R, 'Subtract: rd = rs1 - rs2'],
    ['sll',   0x00001033, R, 'Shift left: rd = rs1 << rs2'],
    ['slt',   0x00002033, R, 'Set if less than: rd = 1 if rs1 < rs2, signed, else 0'],
    ['sltu',  0x00003033, R, 'Set if less than: rd = 1 if rs1 < rs2, unsigned, else 0'],
    ['xor',   0x00004033, R, 'Exclusive or: rd = rs1 ^ rs2'],
    ['srl',   0x00005033, R, 'Shift right, filling with zeros: rd = rs1 >> rs2'],
    ['sra',   0x40005033, R, 'Shift right, copying the sign: rd = rs1 >> rs2'],
    ['or',    0x00006033, R, 'Or: rd = rs1 | rs2'],
    ['and',   0x00007033, R, 'And: rd = rs1 & rs2'],
    ['addiw', 0x0000001b, I, `Add immediate: rd = rs1 + imm, ${ON_WORDS}`, RV64],
    ['slliw', 0x0000101b, 'rd, rs1, shamtW', `Shift left: rd = rs1 << imm, ${ON_WORDS}`, RV64],
    ['srliw', 0x0000501b, 'rd, rs1, shamtW', `Shift right, filling with zeros: rd = rs1 >> imm, ${ON_WORDS}`, RV64],
    ['sraiw', 0x4000501b, 'rd, rs1, shamtW', `Shift right, copying the sign: rd = rs1 >> imm, ${ON_WORDS}`, RV64],
    ['addw',  0x0000003b, R, `Add: rd = rs1 + rs2, ${ON_WORDS}`, RV64],
    ['subw',  0x4000003b, R, `Subtract: rd = rs1 - rs2, ${ON_WORDS}`, RV64],
    ['sllw',  0x0000103b, R, `Shift left: rd = rs1 << rs2, ${ON_WORDS}`, RV64],
    ['srlw',  0x0000503b, R, `Shift right, filling with zeros: rd = rs1 >> rs2, ${ON_WORDS}`, RV64],
    ['sraw',  0x4000503b, R, `Shift right, copying the sign: rd = rs1 >> rs2, ${ON_WORDS}`, RV64],
    ['ecall',  0x00000073, '', 'Environment call: ask the operating system or simulator for a service'],
    ['ebreak', 0x00100073, '', 'Breakpoint: hand control to the debugger'],
  ]),
  ...rows('i', Unit.Branch, [
    ['jal',  0x0000006f, 'rd, immJ', 'Jump and link: rd = the next address, then go to the target'],
    ['jalr', 0x00000067, LOAD, 'Jump through a register and link: rd = the next address, then go to rs1 + imm'],
    ['beq',  0x00000063, BRANCH, 'Branch if equal: rs1 == rs2'],
    ['bne',  0x00001063, BRANCH, 'Branch if not equal: rs1 != rs2'],
    ['blt',  0x00004063, BRANCH, 'Branch if less than: rs1 < rs2, signed'],
    ['bge',  0x00005063, BRANCH, 'Branch if greater or equal: rs1 >= rs2, signed'],
    ['bltu', 0x00006063, BRANCH, 'Branch if less than: rs1 < rs2, unsigned'],
    ['bgeu', 0x00007063, BRANCH, 'Branch if greater or equal: rs1 >= rs2, unsigned'],
  ]),
  ...rows('i', Unit.Load, [
    ['lb',  0x00000003, LOAD, 'Load byte: rd = the 8 bits at rs1 + imm, sign-extended', { width: 1 }],
    ['lh',  0x00001003, LOAD, 'Load half-word: rd = the 16 bits at rs1 + imm, sign-extended', { width: 2 }],
    ['lw',  0x00002003, LOAD, 'Load word: rd = the 32 bits at rs1 + imm, sign-extended', { width: 4 }],
    ['ld',  0x00003003, LOAD, 'Load double-word: rd = the 64 bits at rs1 + imm', { width: 8, ...RV64 }],
    ['lbu', 0x00004003, LOAD, 'Load byte: rd = the 8 bits at rs1 + imm, zero-extended', { width: 1 }],
    ['lhu', 0x00005003, LOAD, 'Load half-word: rd = the 16 bits at rs1 + imm, zero-extended', { width: 2 }],
    ['lwu', 0x00006003, LOAD, 'Load word: rd = the 32 bits at rs1 + imm, zero-extended', { width: 4, ...RV64 }],
  ]),
  ...rows('i', Unit.Store, [
    ['sb', 0x00000023, STORE, 'Store byte: the low 8 bits of rs2 go to rs1 + imm', { width: 1 }],
    ['sh', 0x00001023, STORE, 'Store half-word: the low 16 bits of rs2 go to rs1 + imm', { width: 2 }],
    ['sw', 0x00002023, STORE, 'Store word: the low 32 bits of rs2 go to rs1 + imm', { width: 4 }],
    ['sd', 0x00003023, STORE, 'Store double-word: rs2 goes to rs1 + imm', { width: 8, ...RV64 }],
  ]),
  ...rows('i', Unit.Fence, [
    ['fence',     0x0000000f, 'pred, succ', 'Order earlier memory and device accesses before later ones', { ignored: 0xf00f8f80 }],
    ['fence.tso', 0x8330000f, '', 'Order memory accesses, except earlier stores before later loads'],
  ]),
  ...rows('m', Unit.Multiply, [
    ['mul',    0x02000033, R, 'Multiply: rd = the low half of rs1 * rs2'],
    ['mulh',   0x02001033, R, 'Multiply: rd = the high half of rs1 * rs2, both signed'],
    ['mulhsu', 0x02002033, R, 'Multiply: rd = the high half of signed rs1 * unsigned rs2'],
    ['mulhu',  0x02003033, R, 'Multiply: rd = the high half of rs1 * rs2, both unsigned'],
    ['mulw',   0x0200003b, R, `Multiply: rd = rs1 * rs2, ${ON_WORDS}`, RV64],
  ]),
  ...rows('m', Unit.Divide, [
    ['div',   0x02004033, R, 'Divide: rd = rs1 / rs2, signed, rounded towards zero; -1 if rs2 is 0'],
    ['divu',  0x02005033, R, 'Divide: rd = rs1 / rs2, unsigned; all ones if rs2 is 0'],
    ['rem',   0x02006033, R, 'Remainder: rd = rs1 % rs2, with the sign of rs1; rs1 if rs2 is 0'],
    ['remu',  0x02007033, R, 'Remainder: rd = rs1 % rs2, unsigned; rs1 if rs2 is 0'],
    ['divw',  0x0200403b, R, `Divide: rd = rs1 / rs2, signed, ${ON_WORDS}`, RV64],
    ['divuw', 0x0200503b, R, `Divide: rd = rs1 / rs2, unsigned, ${ON_WORDS}`, RV64],
    ['remw',  0x0200603b, R, `Remainder: rd = rs1 % rs2, signed, ${ON_WORDS}`, RV64],
    ['remuw', 0x0200703b, R, `Remainder: rd = rs1 % rs2, unsigned, ${ON_WORDS}`, RV64],
  ]),
];
