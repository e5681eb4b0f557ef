import type { Decoded } from '../../isa/decode';
import type { Instruction } from '../../isa/instruction';
import { illegal } from '../faults';
import * as arithmetic from '../float/arithmetic';
import { type FloatFormat, Rounding, type Unpacked } from '../float/format';
import { Rounder } from '../float/rounder';
import type { Hart } from '../hart';
import { floatOperation, type FloatOperation, hasRoundingField, roundingField } from '../operations';
import { Status } from '../privileged/control-state';
import type { Execute } from './execute';

const { add, compare, multiplyAdd, negated } = arithmetic;

export function float(row: Instruction): Execute {
  const operation = floatOperation(row);
  const evaluate = evaluator(operation);
  const rounds = hasRoundingField(row);
  const writesX = row.operands[0].kind === 'x';
  return (hart, instruction) => {
    requireFloat(hart, instruction);
    const rounder = new Rounder(
      operation.format,
      rounds ? roundingOf(hart, instruction) : Rounding.NearestEven,
    );
    const result = evaluate(rounder, hart, instruction);
    if (writesX) hart.setX(instruction.rd, result);
    else writeFloat(hart, instruction.rd, operation.format, result);
    if (rounder.flags) hart.setFcsr(hart.frm, hart.fflags | rounder.flags);
  };
}

export function requireFloat(hart: Hart, instruction: Decoded): void {
  if (!(hart.control.status & Status.Fs))
    throw illegal(instruction, 'floating point is switched off in mstatus.FS');
}

export function writeFloat(hart: Hart, register: number, format: FloatFormat, encoding: bigint): void {
  hart.setF(register, format.toRegister(encoding));
  hart.control.status |= Status.Fs;
}

function roundingOf(hart: Hart, instruction: Decoded): Rounding {
  const field = roundingField(instruction.bits);
  const mode = field === Rounding.Dynamic ? hart.frm : field;
  if (mode > Rounding.NearestAway) throw illegal(instruction, `${mode} is not a rounding mode`);
  return mode;
}

function evaluator(operation: FloatOperation): (to: Rounder, hart: Hart, instruction: Decoded) => bigint {
  const { format } = operation;
  const encoding = (hart: Hart, register: number): bigint => format.fromRegister(hart.getF(register));
  const value = (hart: Hart, register: number): Unpacked => format.unpack(encoding(hart, register));
  switch (operation.kind) {
    case 'move-to-x':
      return (_, hart, { rs1 }) => BigInt.asIntN(format.bits, hart.getF(rs1));
    case 'move-from-x':
      return (_, hart, { rs1 }) => BigInt.asUintN(format.bits, hart.getX(rs1));
    case 'to-integer': {
      const { bits, signed } = operation;
      return (to, hart, { rs1 }) => BigInt.asIntN(bits, to.toInteger(value(hart, rs1), bits, signed));
    }
    case 'from-integer': {
      const { bits, signed } = operation;
      return (to, hart, { rs1 }) => {
        const integer = (signed ? BigInt.asIntN : BigInt.asUintN)(bits, hart.getX(rs1));
        return to.round(integer < 0n, integer < 0n ? -integer : integer, 0);
      };
    }
    case 'resize': {
      const { source } = operation;
      return (to, hart, { rs1 }) =>
        arithmetic.convert(to, source.unpack(source.fromRegister(hart.getF(rs1))));
    }
    case 'compute': {
      const [signOf, compute] = [SIGNS[operation.name], COMPUTATIONS[operation.name]];
      if (compute)
        return (to, hart, { rs1, rs2, rs3 }) =>
          compute(to, value(hart, rs1), value(hart, rs2), value(hart, rs3));
      return (_, hart, { rs1, rs2 }) => {
        const a = encoding(hart, rs1);
        return (a & ~format.sign) | (signOf(a, encoding(hart, rs2)) & format.sign);
      };
    }
  }
}

/** Sign injection leaves every other bit alone, even a NaN's. */
const SIGNS: Record<string, (a: bigint, b: bigint) => bigint> = {
  fsgnj: (_, b) => b,
  fsgnjn: (_, b) => ~b,
  fsgnjx: (a, b) => a ^ b,
};

const COMPUTATIONS: Partial<Record<string, (to: Rounder, a: Unpacked, b: Unpacked, c: Unpacked) => bigint>> =
  {
    fadd: add,
    fsub: (to, a, b) => add(to, a, negated(b)),
    fmul: arithmetic.multiply,
    fdiv: arithmetic.divide,
    fsqrt: arithmetic.squareRoot,
    fmadd: multiplyAdd,
    fmsub: (to, a, b, c) => multiplyAdd(to, a, b, negated(c)),
    fnmsub: (to, a, b, c) => multiplyAdd(to, negated(a), b, c),
    fnmadd: (to, a, b, c) => multiplyAdd(to, negated(a), b, negated(c)),
    fmin: (to, a, b) => arithmetic.extreme(to, a, b, 'min'),
    fmax: (to, a, b) => arithmetic.extreme(to, a, b, 'max'),
    feq: (to, a, b) => BigInt(!to.seesNan(a, b) && compare(a, b) === 0),
    flt: (to, a, b) => BigInt(areOrdered(to, a, b) && compare(a, b) < 0),
    fle: (to, a, b) => BigInt(areOrdered(to, a, b) && compare(a, b) <= 0),
    fclass: (to, a) => 1n << BigInt(arithmetic.classify(a, to.format.precision)),
  };

/** To ask which is less is invalid for any NaN, not only a signaling one. */
function areOrdered(to: Rounder, a: Unpacked, b: Unpacked): boolean {
  const hasNan = to.seesNan(a, b);
  if (hasNan) to.invalid();
  return !hasNan;
}
