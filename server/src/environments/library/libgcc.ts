import { bitLength } from '../../isa/bits';
import { A1 } from '../../isa/registers';
import type { Caller } from '../caller';
import type { Functions, LibraryFunction } from './function';

/** How integers of one size are passed and returned. */
export class IntegerMode {
  constructor(readonly bits: number) {}

  /** GCC's name for it. */
  get name(): string {
    return this.bits === 32 ? 'si' : this.bits === 64 ? 'di' : 'ti';
  }

  /** The next argument, from one register or two. */
  signed(c: Caller): bigint {
    const low = c.long();
    if (this.bits <= c.hart.xlen) return BigInt.asIntN(this.bits, low);
    return BigInt.asUintN(c.hart.xlen, low) | (c.long() << BigInt(c.hart.xlen));
  }

  unsigned(c: Caller): bigint {
    return BigInt.asUintN(this.bits, this.signed(c));
  }

  /** Sets a1 if it takes two registers, and gives the value for a0. */
  result({ hart }: Caller, value: bigint): bigint {
    if (this.bits > hart.xlen) hart.setX(A1, BigInt.asIntN(hart.xlen, value >> BigInt(hart.xlen)));
    return BigInt.asIntN(Math.min(this.bits, hart.xlen), value);
  }
}

export const INTEGER_MODES = [32, 64, 128].map((bits) => new IntegerMode(bits));

/** What compilers call where the ISA has no instruction. Division by zero gives what `div` and `rem` do. */
export const LIBGCC: Functions = Object.fromEntries(
  INTEGER_MODES.flatMap((mode) =>
    Object.entries(operations(mode)).map(([name, run]) => [`__${name.replace('#', mode.name)}`, run]),
  ),
);

function operations(mode: IntegerMode): Record<string, LibraryFunction> {
  const divide = (a: bigint, b: bigint): bigint => (b === 0n ? -1n : a / b);
  const remainder = (a: bigint, b: bigint): bigint => (b === 0n ? a : a % b);
  const amount = (c: Caller): bigint => BigInt(c.int() & (mode.bits - 1));
  const ones = (c: Caller): number => mode.unsigned(c).toString(2).replaceAll('0', '').length;
  const firstOne = (value: bigint): number => bitLength(value & -value);
  return {
    'mul#3': (c) => mode.result(c, mode.signed(c) * mode.signed(c)),
    'mulo#4'(c) {
      const product = mode.signed(c) * mode.signed(c);
      c.memory.setInteger(c.pointer(), 4, Number(BigInt.asIntN(mode.bits, product) !== product));
      return mode.result(c, product);
    },
    'div#3': (c) => mode.result(c, divide(mode.signed(c), mode.signed(c))),
    'udiv#3': (c) => mode.result(c, divide(mode.unsigned(c), mode.unsigned(c))),
    'mod#3': (c) => mode.result(c, remainder(mode.signed(c), mode.signed(c))),
    'umod#3': (c) => mode.result(c, remainder(mode.unsigned(c), mode.unsigned(c))),
    'ashl#3': (c) => mode.result(c, mode.signed(c) << amount(c)),
    'ashr#3': (c) => mode.result(c, mode.signed(c) >> amount(c)),
    'lshr#3': (c) => mode.result(c, mode.unsigned(c) >> amount(c)),
    'clz#2': (c) => mode.bits - bitLength(mode.unsigned(c)),
    'ctz#2': (c) => (firstOne(mode.unsigned(c)) || mode.bits + 1) - 1,
    'ffs#2': (c) => firstOne(mode.unsigned(c)),
    'clrsb#2'(c) {
      const value = mode.signed(c);
      return mode.bits - 1 - bitLength(value < 0n ? ~value : value);
    },
    'popcount#2': ones,
    'parity#2': (c) => ones(c) & 1,
    'bswap#2'(c) {
      const digits = mode
        .unsigned(c)
        .toString(16)
        .padStart(mode.bits / 4, '0');
      return mode.result(c, BigInt(`0x${digits.match(/../g)!.reverse().join('')}`));
    },
  };
}
