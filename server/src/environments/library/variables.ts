import type { Caller } from '../caller';
import { newlibClassTable } from './ctype';
import { addressOf, Data, fileOf } from './data';

type Initializer = (caller: Caller, address: number) => void;

/** The variables that C headers refer to. Each is written at its import's address before the program starts. */
export const VARIABLES: ReadonlyMap<string, Initializer> = new Map([
  ['stdin', word((c) => fileOf(c, 0))],
  ['stdout', word((c) => fileOf(c, 1))],
  ['stderr', word((c) => fileOf(c, 2))],
  ['_impure_ptr', word(reentrancyRecord)],
  ['__stack_chk_guard', word(() => 0x5afe_c000)],
  ['errno', placeErrno],
  ['_ctype_', (c, address) => c.memory.write(address, newlibClassTable(-1))],
  ['_ctype_b', (c, address) => c.memory.write(address, newlibClassTable(-128))],
]);

function word(value: (caller: Caller) => number): Initializer {
  return (c, address) => c.memory.setWords(address, [value(c)]);
}

/** In picolibc it is a thread-local variable, not a call. */
function placeErrno(c: Caller, address: number): void {
  c.process.errnoAddress = address;
  c.memory.setWords(address, [0]);
}

function reentrancyRecord(c: Caller): number {
  const record = addressOf(c, Data.Reentrancy);
  c.memory.setWords(record, [0, fileOf(c, 0), fileOf(c, 1), fileOf(c, 2)]);
  return record;
}
