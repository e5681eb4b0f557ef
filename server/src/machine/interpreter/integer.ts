import { bitLength, popCount } from '../../isa/bits';
import type { Instruction } from '../../isa/instruction';
import type { Xlen } from '../../isa/operands';
import { integerOperation, isUnsigned } from '../operations';
import type { Execute } from './execute';

const { asIntN: signed, asUintN: unsigned } = BigInt;

export function integer(row: Instruction, xlen: Xlen): Execute {
  if (row.mnemonic === 'lui') return (hart, { rd, imm }) => hart.setX(rd, imm << 12);
  if (row.mnemonic === 'auipc') return (hart, { rd, imm }) => hart.setX(rd, hart.pc + (imm << 12));
  const { name, bits, immediate, unsignedWord } = integerOperation(row, xlen);
  const operate = INTEGER_OPERATIONS[name];
  return (hart, { rd, rs1, rs2, imm }) => {
    const a = unsignedWord ? unsigned(32, hart.getX(rs1)) : hart.getX(rs1);
    const b = immediate ? BigInt(imm) : hart.getX(rs2);
    hart.setX(
      rd,
      bits === xlen ? operate(a, b, bits) : signed(32, operate(signed(32, a), signed(32, b), 32)),
    );
  };
}

export function division(row: Instruction, xlen: Xlen): Execute {
  const { name, bits } = integerOperation(row, xlen);
  const read = isUnsigned(row) ? unsigned : signed;
  const isRemainder = name.startsWith('rem');
  const size = (value: bigint): number => bitLength(value < 0n ? ~value : value);
  return (hart, { rd, rs1, rs2 }) => {
    const [a, b] = [read(bits, hart.getX(rs1)), read(bits, hart.getX(rs2))];
    hart.outcome = size(a) + (a < 0n ? 128 : 0) + 256 * size(b);
    if (b === 0n) hart.setX(rd, isRemainder ? signed(bits, a) : -1n);
    else hart.setX(rd, signed(bits, isRemainder ? a % b : a / b));
  };
}

/** On signed values of `n` bits. Only the low `n` bits of the result count. */
export const INTEGER_OPERATIONS: Record<string, (a: bigint, b: bigint, n: Xlen) => bigint> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  slt: (a, b) => BigInt(a < b),
  sltu: (a, b) => BigInt(isBelow(a, b)),
  sll: (a, b, n) => a << amount(b, n),
  srl: (a, b, n) => unsigned(n, a) >> amount(b, n),
  sra: (a, b, n) => a >> amount(b, n),

  mul: (a, b) => a * b,
  mulh: (a, b, n) => (a * b) >> BigInt(n),
  mulhsu: (a, b, n) => (a * unsigned(n, b)) >> BigInt(n),
  mulhu: (a, b, n) => (unsigned(n, a) * unsigned(n, b)) >> BigInt(n),

  sh1add: (a, b) => (a << 1n) + b,
  sh2add: (a, b) => (a << 2n) + b,
  sh3add: (a, b) => (a << 3n) + b,
  andn: (a, b) => a & ~b,
  orn: (a, b) => a | ~b,
  xnor: (a, b) => ~(a ^ b),
  clz: (a, _, n) => BigInt(n - bitLength(unsigned(n, a))),
  ctz: (a, _, n) => BigInt(bitLength(unsigned(n, ~a & (a - 1n)))),
  cpop: (a, _, n) => BigInt(bytesOf(a, n).reduce((ones, byte) => ones + popCount(byte), 0)),
  min: (a, b) => (a < b ? a : b),
  max: (a, b) => (a < b ? b : a),
  minu: (a, b) => (isBelow(a, b) ? a : b),
  maxu: (a, b) => (isBelow(a, b) ? b : a),
  'sext.b': (a) => signed(8, a),
  'sext.h': (a) => signed(16, a),
  'zext.h': (a) => unsigned(16, a),
  rol: (a, b, n) => rotateRight(a, -b, n),
  ror: rotateRight,
  'orc.b': (a, _, n) => bytesOf(a, n).reduceRight((value, byte) => (value << 8n) | (byte ? 0xffn : 0n), 0n),
  rev8: (a, _, n) => bytesOf(a, n).reduce((value, byte) => (value << 8n) | BigInt(byte), 0n),
  bclr: (a, b, n) => a & ~(1n << amount(b, n)),
  bext: (a, b, n) => (a >> amount(b, n)) & 1n,
  binv: (a, b, n) => a ^ (1n << amount(b, n)),
  bset: (a, b, n) => a | (1n << amount(b, n)),
  'czero.eqz': (a, b) => (b === 0n ? 0n : a),
  'czero.nez': (a, b) => (b === 0n ? a : 0n),
};

/** Unsigned comparison. Sign extension keeps that order, so it serves both widths. */
export function isBelow(a: bigint, b: bigint): boolean {
  return a < 0n === b < 0n ? a < b : b < 0n;
}

function amount(b: bigint, n: Xlen): bigint {
  return b & (n === 32 ? 31n : 63n);
}

function rotateRight(a: bigint, b: bigint, n: Xlen): bigint {
  return (unsigned(n, a) >> amount(b, n)) | (a << amount(-b, n));
}

/** Lowest first. */
function bytesOf(a: bigint, n: Xlen): number[] {
  return Array.from({ length: n / 8 }, (_, i) => Number((a >> BigInt(8 * i)) & 0xffn));
}
