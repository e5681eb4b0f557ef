import type { CachedInstruction } from '../code/cached-instruction';
import { integerOperation, isUnsigned } from '../operations';
import { anyOf, type Emitter } from './emitter';
import { Helper } from './helpers';
import { type Code, f64, flow, i32, i64, type IntegerType } from './wasm';

export function emitInteger(out: Emitter, { pc, decoded }: CachedInstruction): void {
  const { full, rd, rs1, rs2, imm } = decoded;
  if (full.mnemonic === 'lui') return out.setX(rd, out.constant(imm << 12));
  if (full.mnemonic === 'auipc') return out.setX(rd, out.constant(pc + (imm << 12)));
  const { name, bits, immediate, unsignedWord } = integerOperation(full, out.xlen);
  const t = bits === 32 ? i32 : i64;
  const a = unsignedWord ? i32.toI64Unsigned(i32.fromI64(out.x(rs1))) : t.fromI64(out.x(rs1));
  const b = immediate ? t.const(imm) : t.fromI64(out.x(rs2));
  out.setX(rd, t.toI64(OPERATIONS[name](t, a, b)));
}

export function emitDivision(out: Emitter, { decoded }: CachedInstruction): void {
  const { name, bits } = integerOperation(decoded.full, out.xlen);
  const t = bits === 32 ? i32 : i64;
  const [a, b] = [t.fromI64(out.x(decoded.rs1)), t.fromI64(out.x(decoded.rs2))];
  const signed = !isUnsigned(decoded.full);
  // WebAssembly traps on these.
  out.bail(signed ? anyOf(t.eqz(b), t.eq(b, t.const(-1))) : t.eqz(b));

  const size = (value: Code): Code =>
    i32.sub(i32.const(bits), t.toI32(t.clz(signed ? t.xor(value, signOf(t, value)) : value)));
  const negative = signed ? i32.and(t.toI32(signOf(t, a)), i32.const(128)) : i32.const(0);
  out.emit(out.record(f64.fromI32(anyOf(size(a), negative, i32.shl(size(b), i32.const(8))))));
  const divide = name.startsWith('rem') ? (signed ? t.remS : t.remU) : signed ? t.divS : t.divU;
  out.setX(decoded.rd, t.toI64(divide(a, b)));
}

const not = (t: IntegerType, a: Code): Code => t.xor(a, t.const(-1));
const bit = (t: IntegerType, b: Code): Code => t.shl(t.const(1), b);
const signOf = (t: IntegerType, a: Code): Code => t.shrS(a, t.const(t.bits - 1));

/** Shifts take their amount modulo the width, in WebAssembly as in RISC-V. */
const OPERATIONS: Record<string, (t: IntegerType, a: Code, b: Code) => Code> = {
  add: (t, a, b) => t.add(a, b),
  sub: (t, a, b) => t.sub(a, b),
  and: (t, a, b) => t.and(a, b),
  or: (t, a, b) => t.or(a, b),
  xor: (t, a, b) => t.xor(a, b),
  slt: (t, a, b) => t.fromI32(t.ltS(a, b)),
  sltu: (t, a, b) => t.fromI32(t.ltU(a, b)),
  sll: (t, a, b) => t.shl(a, b),
  srl: (t, a, b) => t.shrU(a, b),
  sra: (t, a, b) => t.shrS(a, b),

  mul: (t, a, b) => t.mul(a, b),
  mulhu: multiplyHigh,
  // Read as unsigned, a negative factor is 2^n too large, which adds the other factor to the high half.
  mulhsu: (t, a, b) => t.sub(multiplyHigh(t, a, b), t.and(signOf(t, a), b)),
  mulh: (t, a, b) => t.sub(OPERATIONS.mulhsu(t, a, b), t.and(signOf(t, b), a)),

  sh1add: (t, a, b) => t.add(t.shl(a, t.const(1)), b),
  sh2add: (t, a, b) => t.add(t.shl(a, t.const(2)), b),
  sh3add: (t, a, b) => t.add(t.shl(a, t.const(3)), b),
  andn: (t, a, b) => t.and(a, not(t, b)),
  orn: (t, a, b) => t.or(a, not(t, b)),
  xnor: (t, a, b) => t.xor(a, not(t, b)),
  clz: (t, a) => t.clz(a),
  ctz: (t, a) => t.ctz(a),
  cpop: (t, a) => t.popcnt(a),
  min: (t, a, b) => flow.select(t.ltS(a, b), a, b),
  max: (t, a, b) => flow.select(t.ltS(a, b), b, a),
  minu: (t, a, b) => flow.select(t.ltU(a, b), a, b),
  maxu: (t, a, b) => flow.select(t.ltU(a, b), b, a),
  'sext.b': (t, a) => t.extend8(a),
  'sext.h': (t, a) => t.extend16(a),
  'zext.h': (t, a) => t.and(a, t.const(0xffff)),
  rol: (t, a, b) => t.rotl(a, b),
  ror: (t, a, b) => t.rotr(a, b),
  'orc.b': orCombine,
  rev8: reverseBytes,
  bclr: (t, a, b) => t.and(a, not(t, bit(t, b))),
  bext: (t, a, b) => t.and(t.shrU(a, b), t.const(1)),
  binv: (t, a, b) => t.xor(a, bit(t, b)),
  bset: (t, a, b) => t.or(a, bit(t, b)),
  'czero.eqz': (t, a, b) => flow.select(t.eqz(b), t.const(0), a),
  'czero.nez': (t, a, b) => flow.select(t.eqz(b), a, t.const(0)),
};

function multiplyHigh(t: IntegerType, a: Code, b: Code): Code {
  if (t.bits === 64) return flow.call(Helper.MultiplyHigh, a, b);
  return i32.fromI64(i64.shrU(i64.mul(i32.toI64Unsigned(a), i32.toI64Unsigned(b)), i64.const(32)));
}

/** Adding 0x7f to a byte's low bits carries into its top bit if any of them is set. */
function orCombine(t: IntegerType, a: Code): Code {
  const lowBits = t.const(0x7f7f7f7f7f7f7f7fn);
  const topBits = t.and(t.or(t.add(t.and(a, lowBits), lowBits), a), not(t, lowBits));
  return t.mul(t.shrU(topBits, t.const(7)), t.const(0xff));
}

function reverseBytes(t: IntegerType, a: Code): Code {
  const moved = (_: unknown, i: number): Code =>
    t.shl(t.and(t.shrU(a, t.const(8 * i)), t.const(0xff)), t.const(t.bits - 8 - 8 * i));
  return Array.from({ length: t.bits / 8 }, moved).reduce(t.or);
}
