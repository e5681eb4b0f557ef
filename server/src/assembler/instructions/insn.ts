import { nearest } from '../../base/nearest';
import { instructionLength } from '../../isa/decode';
import { type Instruction, rows, Unit as FunctionalUnit } from '../../isa/instruction';
import { OPERANDS } from '../../isa/operands';
import { Mistake, misspelt, quoted } from '../mistake';
import { littleEndian } from '../sections/padding';
import type { Lexer } from '../source/lexer';
import type { Unit } from '../unit';
import { type Argument, takeArguments } from './arguments';
import { emit, emitBits } from './emit';
import { type Form, realForm } from './forms';
import { match, mismatch } from './matching';

/** The fixed fields after the opcode, each as its lowest bit and its width, and the operands' layouts. */
type Format = readonly [fields: readonly (readonly [low: number, bits: number])[], ...syntaxes: string[]];

const FUNCT3 = [12, 3] as const;
const SHORT_FUNCT3 = [13, 3] as const;

// prettier-ignore
const FORMATS: Readonly<Record<string, Format>> = {
  r:  [[FUNCT3, [25, 7]], 'rd, rs1, rs2', 'rd, rs1, rs2, fs3'],
  r4: [[FUNCT3, [25, 2]], 'rd, rs1, rs2, fs3'],
  i:  [[FUNCT3], 'rd, rs1, immI', 'rd, immI(rs1)'],
  s:  [[FUNCT3], 'rs2, immS(rs1)'],
  b:  [[FUNCT3], 'rs1, rs2, immB'],
  sb: [[FUNCT3], 'rs1, rs2, immB'],
  u:  [[], 'rd, immU'],
  j:  [[], 'rd, immJ'],
  uj: [[], 'rd, immJ'],
  cr: [[[12, 4]], 'rd, cRs2'],
  ci: [[SHORT_FUNCT3], 'rd, cImm'],
  ca: [[[10, 6], [5, 2]], 'cRdHigh, cRs2Low'],
  cb: [[SHORT_FUNCT3], 'cRs1High, cBranch'],
  cj: [[SHORT_FUNCT3], 'cJump'],
};

// prettier-ignore
const OPCODES: Readonly<Record<string, number>> = {
  C0: 0, C1: 1, C2: 2, LOAD: 0x03, LOAD_FP: 0x07, CUSTOM_0: 0x0b, MISC_MEM: 0x0f, OP_IMM: 0x13, AUIPC: 0x17,
  OP_IMM_32: 0x1b, STORE: 0x23, STORE_FP: 0x27, CUSTOM_1: 0x2b, AMO: 0x2f, OP: 0x33, LUI: 0x37, OP_32: 0x3b,
  MADD: 0x43, MSUB: 0x47, NMSUB: 0x4b, NMADD: 0x4f, OP_FP: 0x53, OP_V: 0x57, CUSTOM_2: 0x5b, BRANCH: 0x63,
  JALR: 0x67, JAL: 0x6f, SYSTEM: 0x73, CUSTOM_3: 0x7b,
};

/** `.insn`: an instruction given by its fields, or as a number with or without its length. */
export function insn(unit: Unit, lexer: Lexer): void {
  if (!lexer.is('word') || unit.symbols.isDefined(lexer.text)) return rawInstruction(unit, lexer);
  const { site } = lexer;
  const name = lexer.take();
  if (!Object.hasOwn(FORMATS, name)) {
    throw misspelt(`unknown instruction format ${quoted(name)}`, site, nearest(name, Object.keys(FORMATS)));
  }
  const [fields, ...syntaxes] = FORMATS[name];
  const isShort = name.startsWith('c');
  let bits = Object.hasOwn(OPCODES, lexer.text)
    ? OPCODES[lexer.take()]
    : unit.takeNumber(lexer, 'the opcode', 0, isShort ? 2 : 0x7f);
  if (isShort !== (instructionLength(bits) === 2)) {
    throw new Mistake(
      `this is not the opcode of a ${isShort ? 16 : 32}-bit instruction`,
      lexer.since(site.start),
    );
  }
  for (const [low, width] of fields) {
    lexer.expect(',');
    bits |= unit.takeNumber(lexer, 'this field', 0, 2 ** width - 1) << low;
  }
  const list = takeArguments(unit, lexer).map(asIntegerRegister);
  const forms = syntaxes.map((syntax) => formOf(bits, syntax));
  for (const form of forms) {
    const given = match(unit, form, list);
    if (Array.isArray(given)) return emit(unit, form.row!, given, site, false);
  }
  throw mismatch(unit, forms, list, site);
}

function rawInstruction(unit: Unit, lexer: Lexer): void {
  const { start } = lexer;
  const first = unit.takeConstant(lexer);
  const bits = lexer.accept(',') ? unit.takeConstant(lexer) : undefined;
  const value = bits ?? first;
  const site = lexer.since(start);
  const length = (value & 0x1fn) !== 0x1fn ? instructionLength(Number(value & 3n)) : value & 0x20n ? 8 : 6;
  if (
    (bits !== undefined && first !== BigInt(length)) ||
    (length < 8 && value >> BigInt(8 * length) !== 0n)
  ) {
    throw new Mistake(`the lowest bits make this an instruction of ${length} bytes`, site);
  }
  if (length <= 4) emitBits(unit, Number(value), length, site);
  else unit.output.openCode(site).append(littleEndian(value, length));
}

/** A field holds a register of either file. */
function asIntegerRegister(argument: Argument): Argument {
  return { ...argument, register: argument.register && { ...argument.register, file: 'x' } };
}

function formOf(bits: number, syntax: string): Form {
  const [row] = rows('i', FunctionalUnit.Alu, [['.insn', bits, syntax, '']]);
  const operands: Instruction['operands'] = row.operands.map((operand) =>
    operand === OPERANDS.fs3 ? { ...operand, kind: 'x' } : operand,
  );
  return realForm({ ...row, operands });
}
