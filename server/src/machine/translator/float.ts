import type { Decoded } from '../../isa/decode';
import type { CachedInstruction } from '../code/cached-instruction';
import { DOUBLE, Flag, type FloatFormat, Rounding, SINGLE } from '../float/format';
import { LAYOUT } from '../memory/arena';
import { type Conversion, floatOperation, hasRoundingField, roundingField } from '../operations';
import { anyOf, ARENA, type Emitter } from './emitter';
import { Helper } from './helpers';
import { type Code, f32, f64, flow, i32, i64, Type } from './wasm';

// The host's arithmetic rounds to nearest and raises no flags. It is used where the only flag possible is
// inexact, which is worked out only until it has been raised. Everything else goes to the interpreter.

export function canTranslateFloat({ full, bits }: Decoded): boolean {
  if (!hasRoundingField(full)) return !full.mnemonic.startsWith('fclass');
  const mode = roundingField(bits);
  return floatOperation(full).kind === 'to-integer'
    ? mode in TO_INTEGRAL
    : mode === Rounding.NearestEven || mode === Rounding.Dynamic;
}

export function emitFloat(out: Emitter, { decoded }: CachedInstruction): void {
  const { full, bits, rd, rs1 } = decoded;
  requireFloat(out);
  if (hasRoundingField(full) && roundingField(bits) === Rounding.Dynamic) {
    out.bailOnce('frm', i32.load(ARENA, LAYOUT.frm));
  }
  const operation = floatOperation(full);
  const { format } = operation;
  switch (operation.kind) {
    case 'move-to-x':
      return out.setX(rd, format === SINGLE ? i32.toI64(i32.fromI64(out.f(rs1))) : out.f(rs1));
    case 'move-from-x':
      return out.setF(rd, format === SINGLE ? boxed(out.x(rs1)) : out.x(rs1));
    case 'to-integer':
      return emitToInteger(out, decoded, operation);
    case 'from-integer':
      return emitFromInteger(out, decoded, operation);
    case 'resize':
      return writeRounded(out, rd, format, { value: moderate(out, rs1, operation.source), isInexact: FALSE });
    case 'compute':
      return emitComputation(out, decoded, format, operation.name);
  }
}

export function requireFloat(out: Emitter): void {
  out.bailOnce('floatOn', i32.eqz(i32.load(ARENA, LAYOUT.floatOn)));
}

/** A register that holds the low 32 bits of an i64 as a single. */
export function boxed(bits: Code): Code {
  return i64.or(bits, BOX);
}

const BOX = i64.const(SINGLE.toRegister(0n));
const FALSE = i32.const(0);
const ZERO = f64.const(0);
/** Products, quotients and their errors stay well inside the normal range if exponents are within this. */
const MODERATE_EXPONENT = 450n;

/** A result in double precision. */
interface Rounded {
  readonly value: Code;
  readonly isInexact: Code;
}

const TO_INTEGRAL: Record<number, (value: Code) => Code> = {
  [Rounding.NearestEven]: f64.nearest,
  [Rounding.Dynamic]: f64.nearest,
  [Rounding.TowardZero]: f64.trunc,
  [Rounding.Down]: f64.floor,
  [Rounding.Up]: f64.ceil,
};

/** Each gives a value whose sign bit says whether to negate rs1. */
const SIGNS: Partial<Record<string, (a: Code, b: Code) => Code>> = {
  fsgnj: (a, b) => i64.xor(a, b),
  fsgnjn: (a, b) => i64.xor(i64.xor(a, b), i64.const(-1)),
  fsgnjx: (_, b) => b,
};
const COMPARISONS: Partial<Record<string, typeof f64.eq>> = { feq: f64.eq, flt: f64.lt, fle: f64.le };
const EXTREMES: Partial<Record<string, typeof f64.min>> = { fmin: f64.min, fmax: f64.max };

function emitComputation(out: Emitter, decoded: Decoded, format: FloatFormat, name: string): void {
  const { full, rd, rs1, rs2 } = decoded;
  const [flipsSign, comparison, extreme] = [SIGNS[name], COMPARISONS[name], EXTREMES[name]];
  if (flipsSign) {
    const [a, b] = [encoding(out, rs1, format), encoding(out, rs2, format)];
    out.setF(rd, i64.xor(a, i64.and(flipsSign(a, b), i64.const(format.sign))));
  } else if (comparison) {
    out.setX(rd, i32.toI64(comparison(ordered(out, rs1, format), ordered(out, rs2, format))));
  } else if (extreme) {
    out.setF(rd, toRegister(format, extreme(ordered(out, rs1, format), ordered(out, rs2, format))));
  } else {
    const sources = full.operands.filter(({ kind, slot }) => kind === 'f' && slot !== 'rd');
    const values = sources.map(({ slot }) => moderate(out, decoded[slot], format));
    writeRounded(out, rd, format, arithmetic(out, name, format, values));
  }
}

/** A double has over twice a single's bits, so rounding twice harms only the fused operations. */
function arithmetic(out: Emitter, name: string, format: FloatFormat, [a, b, c]: Code[]): Rounded {
  const isNonzero = (helper: Helper, x: Code, y: Code): Code => f64.ne(flow.call(helper, x, y), ZERO);
  const sum = (x: Code, y: Code): Rounded => ({
    value: f64.add(x, y),
    isInexact: isNonzero(Helper.SumError, x, y),
  });
  const productIsNot = (x: Code, y: Code, expected: Code): Code =>
    anyOf(f64.ne(f64.mul(x, y), expected), isNonzero(Helper.ProductError, x, y));
  switch (name) {
    case 'fadd':
      return sum(a, b);
    case 'fsub':
      return sum(a, f64.neg(b));
    case 'fmul':
      return { value: f64.mul(a, b), isInexact: isNonzero(Helper.ProductError, a, b) };
    case 'fdiv':
      out.bail(f64.eq(b, ZERO));
      return { value: f64.div(a, b), isInexact: productIsNot(f64.div(a, b), b, a) };
    case 'fsqrt':
      out.bail(f64.lt(a, ZERO));
      return { value: f64.sqrt(a), isInexact: productIsNot(f64.sqrt(a), f64.sqrt(a), a) };
  }
  const factor = name.startsWith('fn') ? f64.neg(a) : a;
  const addend = name === 'fmsub' || name === 'fnmadd' ? f64.neg(c) : c;
  if (format === SINGLE)
    return { value: flow.call(Helper.SumToOdd, f64.mul(factor, b), addend), isInexact: FALSE };
  const call = (helper: Helper): Code => flow.call(helper, factor, b, addend);
  return { value: call(Helper.MultiplyAdd), isInexact: call(Helper.MultiplyAddIsInexact) };
}

function writeRounded(out: Emitter, rd: number, format: FloatFormat, { value, isInexact }: Rounded): void {
  const wide = out.keep(Type.F64, value);
  if (format === SINGLE) {
    const size = f64.abs(wide);
    out.bail(f64.ge(size, f64.const(2 ** 127)));
    out.bail(i32.and(f64.lt(size, f64.const(2 ** -126)), f64.ne(wide, ZERO)));
  }
  raiseInexact(
    out,
    format === SINGLE ? anyOf(f64.ne(f64.fromF32(f32.fromF64(wide)), wide), isInexact) : isInexact,
  );
  out.setF(rd, toRegister(format, wide));
}

function emitToInteger(out: Emitter, decoded: Decoded, { format, bits, signed }: Conversion): void {
  const value = ordered(out, decoded.rs1, format);
  const integral = out.keep(Type.F64, TO_INTEGRAL[roundingField(decoded.bits)](value));
  const [least, beyond] = signed ? [-(2 ** (bits - 1)), 2 ** (bits - 1)] : [0, 2 ** bits];
  out.bail(anyOf(f64.lt(integral, f64.const(least)), f64.ge(integral, f64.const(beyond))));
  raiseInexact(out, f64.ne(integral, value));
  const integer = signed || bits === 32 ? f64.toI64(integral) : f64.toI64Unsigned(integral);
  out.setX(decoded.rd, bits === 32 ? i32.toI64(i32.fromI64(integer)) : integer);
}

function emitFromInteger(out: Emitter, decoded: Decoded, { format, bits, signed }: Conversion): void {
  const register = out.x(decoded.rs1);
  const integer = bits === 64 ? register : (signed ? i32.toI64 : i32.toI64Unsigned)(i32.fromI64(register));
  const magnitude = signed
    ? flow.select(i64.ltS(integer, i64.const(0)), i64.sub(i64.const(0), integer), integer)
    : integer;
  const zeros = i64.add(i64.clz(magnitude), i64.ctz(magnitude));
  raiseInexact(out, i64.ltU(zeros, i64.const(64 - format.precision)));
  const type = format === SINGLE ? f32 : f64;
  const value = signed || bits === 32 ? type.fromI64(integer) : type.fromI64Unsigned(integer);
  out.setF(decoded.rd, format === SINGLE ? boxed(i32.toI64(f32.toBits(value))) : f64.toBits(value));
}

function raiseInexact(out: Emitter, isInexact: Code): void {
  const flags = i32.load(ARENA, LAYOUT.fflags);
  const isClear = i32.eqz(i32.and(flags, i32.const(Flag.Inexact)));
  out.emit(flow.when(isClear, i32.store(ARENA, LAYOUT.fflags, i32.or(flags, isInexact))));
}

/** A register's bits, if it is properly boxed. */
function encoding(out: Emitter, register: number, format: FloatFormat): Code {
  const bits = out.f(register);
  if (format === SINGLE) out.bail(i64.ltU(bits, BOX));
  return bits;
}

/** A register as an f64, if it is not a NaN. */
function ordered(out: Emitter, register: number, format: FloatFormat): Code {
  const value = fromRegister(format, encoding(out, register, format));
  out.bail(f64.ne(value, value));
  return value;
}

/** A register as an f64, if it is zero or of moderate size, as every finite single is. */
function moderate(out: Emitter, register: number, format: FloatFormat): Code {
  const bits = encoding(out, register, format);
  const magnitude = i64.and(bits, i64.const(format.sign - 1n));
  if (format === DOUBLE) {
    const aboveLeast = i64.sub(magnitude, i64.const((1023n - MODERATE_EXPONENT) << 52n));
    const isExtreme = i64.geU(aboveLeast, i64.const((2n * MODERATE_EXPONENT) << 52n));
    out.bail(i32.and(isExtreme, i64.ne(magnitude, i64.const(0))));
  } else {
    out.bail(i64.geU(magnitude, i64.const(format.infinity)));
  }
  return fromRegister(format, bits);
}

function fromRegister(format: FloatFormat, bits: Code): Code {
  return format === SINGLE ? f64.fromF32(f32.fromBits(i32.fromI64(bits))) : f64.fromBits(bits);
}

function toRegister(format: FloatFormat, value: Code): Code {
  return format === SINGLE ? boxed(i32.toI64(f32.toBits(f32.fromF64(value)))) : f64.toBits(value);
}
