import { bitLength } from '../../isa/bits';
import type { Caller, Functions } from '../caller';
import { digitsOf } from '../calls/call';

/** The widths of integers, by GCC's names for them. */
export const INTEGER_MODES = Object.entries({ si: 32, di: 64, ti: 128 });

/** What compilers call where the ISA has no instruction. Division by zero gives what `div` and `rem` do. */
export const LIBGCC = INTEGER_MODES.map(([mode, bits]): Functions => {
  const divide = (a: bigint, b: bigint): bigint => (b === 0n ? -1n : a / b);
  const remainder = (a: bigint, b: bigint): bigint => (b === 0n ? a : a % b);
  const amount = (c: Caller): bigint => BigInt(c.int() & (bits - 1));
  const ones = (c: Caller): number => c.unsigned(bits).toString(2).replaceAll('0', '').length;
  const firstOne = (value: bigint): number => bitLength(value & -value);
  return {
    [`__mul${mode}3`]: (c) => c.returnInteger(c.signed(bits) * c.signed(bits), bits),
    [`__mulo${mode}4`](c) {
      const product = c.signed(bits) * c.signed(bits);
      c.memory.setInteger(c.pointer(), 4, Number(BigInt.asIntN(bits, product) !== product));
      c.returnInteger(product, bits);
    },
    [`__div${mode}3`]: (c) => c.returnInteger(divide(c.signed(bits), c.signed(bits)), bits),
    [`__udiv${mode}3`]: (c) => c.returnInteger(divide(c.unsigned(bits), c.unsigned(bits)), bits),
    [`__mod${mode}3`]: (c) => c.returnInteger(remainder(c.signed(bits), c.signed(bits)), bits),
    [`__umod${mode}3`]: (c) => c.returnInteger(remainder(c.unsigned(bits), c.unsigned(bits)), bits),
    [`__ashl${mode}3`]: (c) => c.returnInteger(c.signed(bits) << amount(c), bits),
    [`__ashr${mode}3`]: (c) => c.returnInteger(c.signed(bits) >> amount(c), bits),
    [`__lshr${mode}3`]: (c) => c.returnInteger(c.unsigned(bits) >> amount(c), bits),
    [`__clz${mode}2`]: (c) => bits - bitLength(c.unsigned(bits)),
    [`__ctz${mode}2`]: (c) => (firstOne(c.unsigned(bits)) || bits + 1) - 1,
    [`__ffs${mode}2`]: (c) => firstOne(c.unsigned(bits)),
    [`__clrsb${mode}2`](c) {
      const value = c.signed(bits);
      return bits - 1 - bitLength(value < 0n ? ~value : value);
    },
    [`__popcount${mode}2`]: ones,
    [`__parity${mode}2`]: (c) => ones(c) & 1,
    [`__bswap${mode}2`](c) {
      const digits = digitsOf(c, bits, 16, bits / 4);
      c.returnInteger(BigInt(`0x${digits.match(/../g)!.reverse().join('')}`), bits);
    },
  };
});
