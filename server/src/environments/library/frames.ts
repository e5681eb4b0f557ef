import { alignUp, hex } from '../../base/numbers';
import { RA, SP } from '../../isa/registers';
import type { Caller, Functions, Service } from '../caller';
import { fault } from '../halt';

/** s0 to s11, and also fs0 to fs11. */
const SAVED = [8, 9, ...Array.from({ length: 10 }, (_, i) => 18 + i)];
const MAX_JUMP_BUFFERS = 100_000;

/** What `setjmp` keeps. It stays in the host, since the size of a `jmp_buf` depends on the headers. */
export interface JumpBuffer {
  readonly integers: readonly bigint[];
  readonly floats: readonly bigint[];
  readonly tasks: number;
}

export const JUMPS: Functions = {
  'setjmp _setjmp __sigsetjmp'(c) {
    const { hart, process } = c;
    process.jumpBuffers.set(c.pointer(), {
      integers: [RA, SP, ...SAVED].map((register) => hart.getX(register)),
      floats: SAVED.map((register) => hart.getF(register)),
      tasks: process.tasks.length,
    });
    if (process.jumpBuffers.size > MAX_JUMP_BUFFERS) fault('setjmp has been given too many buffers');
    return 0;
  },
  'longjmp _longjmp siglongjmp __longjmp_chk'(c) {
    const { hart, process } = c;
    const [address, value] = [c.pointer(), c.int()];
    const saved =
      process.jumpBuffers.get(address) ?? fault(`setjmp has not filled the buffer at ${hex(address)}`);
    [RA, SP, ...SAVED].forEach((register, i) => hart.setX(register, saved.integers[i]));
    SAVED.forEach((register, i) => hart.setF(register, saved.floats[i]));
    process.tasks.splice(saved.tasks);
    return value || 1;
  },
};

/** The prologues of `-msave-restore`, which are called with t0 as the link register. */
export const PROLOGUES = forEachCount('__riscv_save_', (c, registers, size) => {
  const top = c.hart.getAddress(SP);
  const { wordSize } = c.memory;
  registers.forEach((register, i) =>
    c.memory.setInteger(top - (i + 1) * wordSize, wordSize, c.hart.getX(register)),
  );
  c.hart.setX(SP, top - size);
});

export const EPILOGUES = forEachCount('__riscv_restore_', (c, registers, size) => {
  const top = c.hart.getAddress(SP) + size;
  const { wordSize } = c.memory;
  registers.forEach((register, i) =>
    c.hart.setX(register, c.memory.integer(top - (i + 1) * wordSize, wordSize)),
  );
  c.hart.setX(SP, top);
});

/** A function for each number of s registers. Its frame holds ra and those, from the top down. */
function forEachCount(
  prefix: string,
  run: (c: Caller, registers: number[], size: number) => void,
): Functions {
  return Object.fromEntries(
    Array.from({ length: SAVED.length + 1 }, (_, count): [string, Service] => [
      prefix + count,
      (c) => run(c, [RA, ...SAVED.slice(0, count)], alignUp((count + 1) * c.memory.wordSize, 16)),
    ]),
  );
}
