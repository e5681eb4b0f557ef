import type { Caller, Functions, Service } from '../caller';

/** What compilers call for `_Atomic` objects where the ISA has no instruction. With one hart they are plain. */
export const ATOMICS = [1, 2, 4, 8].map((size): Functions => {
  const bits = Math.max(8 * size, 32);
  const fetchAnd =
    (combine: (old: bigint, operand: bigint) => bigint): Service =>
    (c) => {
      const address = c.pointer();
      const old = c.memory.integer(address, size);
      c.memory.setInteger(address, size, combine(old, c.signed(bits)));
      c.returnInteger(old, bits);
    };
  const compareExchange = (c: Caller): number => {
    const [address, expected] = [c.pointer(), c.pointer()];
    const old = c.memory.integer(address, size);
    const matches = old === c.memory.integer(expected, size);
    c.memory.setInteger(matches ? address : expected, size, matches ? c.signed(bits) : old);
    return Number(matches);
  };
  return {
    [`__atomic_load_${size}`]: (c) => c.returnInteger(c.memory.integer(c.pointer(), size), bits),
    [`__atomic_store_${size}`]: (c) => c.memory.setInteger(c.pointer(), size, c.signed(bits)),
    [`__atomic_exchange_${size}`]: fetchAnd((_, operand) => operand),
    [`__atomic_compare_exchange_${size}`]: compareExchange,
    [`__atomic_fetch_add_${size}`]: fetchAnd((a, b) => a + b),
    [`__atomic_fetch_sub_${size}`]: fetchAnd((a, b) => a - b),
    [`__atomic_fetch_and_${size}`]: fetchAnd((a, b) => a & b),
    [`__atomic_fetch_or_${size}`]: fetchAnd((a, b) => a | b),
    [`__atomic_fetch_xor_${size}`]: fetchAnd((a, b) => a ^ b),
    [`__atomic_fetch_nand_${size}`]: fetchAnd((a, b) => ~(a & b)),
  };
});
