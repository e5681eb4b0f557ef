import { A0, A1 } from '../../isa/registers';
import type { Caller, Functions, Result } from '../caller';
import { exit, fault } from '../halt';
import { beginTask, type Callback, type Task } from './callbacks';

const MAX_EXIT_HANDLERS = 10_000;

/** The functions that ask for a call when the program ends. C++ has its destructors called this way. */
export const AT_EXIT: Functions = {
  'atexit __cxa_atexit'(c) {
    const { exitHandlers } = c.process;
    if (exitHandlers.length === MAX_EXIT_HANDLERS) return -1;
    exitHandlers.push({
      address: c.pointer() || fault('atexit was given a null pointer'),
      args: [c.pointer(), 0],
    });
    return 0;
  },
};

export const EXIT: Functions = {
  exit(c) {
    const status = c.int();
    if (c.process.exitHandlers.length === 0) exit(status);
    beginTask(c, new Lifetime([], status));
  },
};

/** Does what a C library's start-up code does around the entry, and gives the address to start at. */
export function beginProgram(c: Caller): number {
  const { entry } = c.process.program;
  const args = [c.hart.getAddress(A0), c.hart.getAddress(A1)] as const;
  const calls = (addresses: number[]): Callback[] => addresses.map((address) => ({ address, args }));
  c.process.exitHandlers.push(...calls(listedIn(c, /^\.fini_array$/)));
  return beginTask(c, new Lifetime(calls([...listedIn(c, /^\.(pre)?init_array$/), entry])));
}

/** Whether anything is to be called before the entry or after it. */
export function needsStartUpCode(c: Caller): boolean {
  const { origin, entryReturns, imports } = c.process.program;
  // An ELF file's constructors rely on start-up code that entering at a function skips.
  if (origin === 'elf' || !entryReturns) return false;
  return (
    imports.some(({ name }) => name.endsWith('atexit')) ||
    listedIn(c, /^\.((pre)?init|fini)_array$/).length > 0
  );
}

function listedIn({ memory, process }: Caller, names: RegExp): number[] {
  return process.program.sections
    .filter(({ name }) => names.test(name))
    .flatMap(({ address, bytes }) =>
      Array.from({ length: bytes.length / memory.wordSize }, (_, i) => memory.word(address, i)),
    );
}

/** Makes some calls, of which the last gives the status; then calls the exit handlers, and exits. */
class Lifetime implements Task {
  constructor(
    private readonly calls: Callback[],
    private status?: number,
  ) {}

  next({ process }: Caller, answer: number | undefined): Callback | Result {
    const call = this.calls.shift();
    if (call) return call;
    this.status ??= answer;
    return process.exitHandlers.pop() ?? exit(this.status ?? 0);
  }
}
