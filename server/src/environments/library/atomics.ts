import type { Caller } from '../caller';
import type { Functions, LibraryFunction } from './function';
import { IntegerMode } from './libgcc';

/** What compilers call for `_Atomic` objects where the ISA has no instruction. With one hart they are plain. */
export const ATOMICS: Functions = Object.fromEntries(
  [1, 2, 4, 8].flatMap((size) =>
    Object.entries(operations(size)).map(([name, run]) => [`__atomic_${name}_${size}`, run]),
  ),
);

function operations(size: number): Record<string, LibraryFunction> {
  const mode = new IntegerMode(Math.max(8 * size, 32));
  const fetchAnd =
    (combine: (old: bigint, operand: bigint) => bigint): LibraryFunction =>
    (c) => {
      const address = c.pointer();
      const old = c.memory.integer(address, size);
      c.memory.setInteger(address, size, combine(old, mode.signed(c)));
      return mode.result(c, old);
    };
  const compareExchange = (c: Caller): number => {
    const [address, expected] = [c.pointer(), c.pointer()];
    const old = c.memory.integer(address, size);
    const matches = old === c.memory.integer(expected, size);
    c.memory.setInteger(matches ? address : expected, size, matches ? mode.signed(c) : old);
    return Number(matches);
  };
  return {
    load: (c) => mode.result(c, c.memory.integer(c.pointer(), size)),
    store: (c) => c.memory.setInteger(c.pointer(), size, mode.signed(c)),
    exchange: fetchAnd((_, operand) => operand),
    compare_exchange: compareExchange,
    fetch_add: fetchAnd((a, b) => a + b),
    fetch_sub: fetchAnd((a, b) => a - b),
    fetch_and: fetchAnd((a, b) => a & b),
    fetch_or: fetchAnd((a, b) => a | b),
    fetch_xor: fetchAnd((a, b) => a ^ b),
    fetch_nand: fetchAnd((a, b) => ~(a & b)),
  };
}
