import { type HartState, MemoryFault } from '../../machine/environment';
import { ArgumentsInMemory, type Caller, type Result } from '../caller';
import { exit, Halt } from '../halt';
import { MICROSECOND, MILLISECOND, SECOND } from '../system/clock';
import { Errno } from '../system/errno';
import { fileHolding, OpenFile } from '../system/file';
import { ProgramMemory } from '../system/memory';
import { END } from '../system/stream';
import { readInto } from './call';
import { modeOfLetters } from './open-modes';

/** `slli zero, zero, 0x1f` and `srai zero, zero, 7`, which stand around a semihosting `ebreak`. */
const BEFORE = 0x01f01013n;
const AFTER = 0x40705013n;
const APPLICATION_EXIT = 0x20026;
const MODES = ['r', 'r+', 'w', 'w+', 'a', 'a+'];
/** The extended exit call, and standard error apart from standard output. */
const FEATURES = 'SHFB\x03';

export function isSemihostingCall(hart: HartState): boolean {
  const memory = new ProgramMemory(hart);
  try {
    return memory.integer(hart.pc - 4, 4) === BEFORE && memory.integer(hart.pc + 4, 4) === AFTER;
  } catch (error) {
    if (error instanceof MemoryFault) return false;
    throw error;
  }
}

/** The operation is in a0. Its parameter, in a1, mostly points to a block of arguments. */
export function semihostingCall(c: Caller): Result {
  const [operation, parameter] = [c.int(), c.pointer()];
  const run = OPERATIONS[operation];
  return run ? run(c, new ArgumentsInMemory(c.memory, parameter), parameter) : checked(c, -Errno.ENOSYS);
}

type Operation = (c: Caller, block: ArgumentsInMemory, parameter: number) => Result;

const OPERATIONS: Partial<Record<number, Operation>> = {
  0x01: (c, block) => checked(c, open(c, block.string(), block.int())),
  0x02: (c, block) => checked(c, c.files.close(block.int())),
  0x03: (c, _, character) => void c.files.stdout.write(c.memory.read(character, 1)),
  0x04: (c, _, text) => c.files.print(c.memory.string(text)),
  0x05: transfer((c, descriptor, buffer, length) => c.files.write(descriptor, c.memory.read(buffer, length))),
  0x06: transfer(readInto),
  0x07: readCharacter,
  0x08: (_, block) => Number(block.long() < 0n),
  0x09: (c, block) => Number(!(c.files.get(block.int()) instanceof OpenFile)),
  0x0a: (c, block) => Math.min(checked(c, c.files.seek(block.int(), block.size(), 0)), 0),
  0x0c(c, block) {
    const size = c.files.withFile(block.int(), 0, (file) => file.ask('size'));
    return checked(c, size);
  },
  0x0e: (c, block) => checked(c, c.files.remove(block.counted())),
  0x0f: (c, block) => checked(c, c.files.rename(block.counted(), block.counted())),
  0x10: (c) => c.process.clock.busy(c.hart) / (10n * MILLISECOND),
  0x11: (c) => c.process.clock.now(c.hart) / SECOND,
  0x13: (c) => c.process.errno,
  0x15: commandLine,
  // Zeros tell start-up code to keep the heap and stack of its linker script.
  0x16: (c, block) => c.memory.setWords(block.pointer(), [0, 0, 0, 0]),
  0x18: (c, block, reason) => (c.hart.xlen === 32 ? exit(Number(reason !== APPLICATION_EXIT)) : leave(block)),
  0x20: (_, block) => leave(block),
  0x30: elapsed,
  0x31: () => SECOND / MICROSECOND,
};

function checked({ process }: Caller, result: number): number {
  if (result < 0) process.errno = -result;
  return Math.max(result, -1);
}

function open({ files }: Caller, path: string, mode: number): number {
  // The console, which is standard input, output or error by the mode.
  if (path === ':tt') return files.add([files.stdin, files.stdout, files.stderr][mode >> 2] ?? files.stdout);
  if (path === ':semihosting-features') return files.add(fileHolding(FEATURES));
  const openMode = modeOfLetters(MODES[mode >> 1] ?? '');
  return openMode ? files.open(path, openMode) : -Errno.EINVAL;
}

/** Reads and writes return how many bytes they did not move. */
function transfer(move: typeof readInto): Operation {
  return (c, block) => {
    const [descriptor, buffer, length] = [block.int(), block.pointer(), block.size()];
    return length - Math.max(checked(c, move(c, descriptor, buffer, length)), 0);
  };
}

function readCharacter({ files }: Caller): number {
  const byte = files.stdin.next();
  if (byte === END) throw new Halt('input ended');
  return byte;
}

function commandLine({ memory, process }: Caller, block: ArgumentsInMemory, parameter: number): number {
  const line = new TextEncoder().encode(`${process.args.join(' ')}\0`);
  const buffer = block.pointer();
  if (line.length > block.size()) return -1;
  memory.write(buffer, line);
  memory.setWords(parameter, [buffer, line.length - 1]);
  return 0;
}

function leave(block: ArgumentsInMemory): never {
  return exit(block.int() === APPLICATION_EXIT ? block.int() : 1);
}

function elapsed(c: Caller, _: ArgumentsInMemory, buffer: number): number {
  c.memory.setInteger(buffer, 8, c.process.clock.busy(c.hart) / MICROSECOND);
  return 0;
}
