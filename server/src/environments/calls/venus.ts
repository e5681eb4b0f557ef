import { A1, A6 } from '../../isa/registers';
import type { Caller, Result } from '../caller';
import { exit, Halt } from '../halt';
import { END } from '../system/stream';
import { type Call, call, digitsOf, orMinusOne, printing, readInto } from './call';
import { modeOfLetters } from './open-modes';
import { extendHeap } from './rars';
import { javaInteger } from './rars-input';

const MODES = ['r', 'w', 'a', 'r+', 'w+', 'a+'];

/** The number is in a0, and the arguments start at a1. */
export const VENUS_CALLS: readonly Call[] = [
  printing(1, 'print_int', 'Prints a1 as a signed integer.', (c) => String(c.long())),
  printing(4, 'print_string', 'Prints the string at a1, up to its NUL.', (c) => c.string()),
  call(
    5,
    'atoi',
    'The integer that the string at a1 spells, or 0, in a0.',
    (c) => javaInteger(c.string()) ?? 0,
  ),
  call(9, 'sbrk', 'Takes a1 bytes from the heap and returns their address in a0.', (c) => {
    const size = c.int();
    return size < 0 ? undefined : extendHeap(c, size);
  }),
  call(10, 'exit', 'Ends the program with status 0.', () => exit(0)),
  printing(11, 'print_character', 'Prints the character in a1.', (c) => String.fromCharCode(c.int() & 0xff)),
  call(13, 'openFile', 'Opens the file named at a1; a2 = 0 to 5 means r, w, a, r+, w+, a+.', (c) => {
    const [path, mode] = [c.string(), modeOfLetters(MODES[c.int()] ?? '')];
    return mode ? orMinusOne(c.files.open(path, mode)) : -1;
  }),
  call(
    14,
    'readFile',
    'Reads up to a3 bytes from file a1 to a2; returns the count, or -1 at the end.',
    (c) => orMinusOne(readInto(c, c.int(), c.pointer(), c.int())) || -1,
  ),
  call(15, 'writeFile', 'Writes a3 items of a4 bytes at a2 to file a1; returns the count or -1.', (c) => {
    const [descriptor, buffer, count, size] = [c.int(), c.pointer(), c.int(), c.int()];
    if (count * size < 0) return -1;
    return c.files.write(descriptor, c.memory.read(buffer, count * size)) < 0 ? -1 : count;
  }),
  call(16, 'closeFile', 'Closes file a1; returns 0 or -1.', (c) => orMinusOne(c.files.close(c.int()))),
  call(17, 'exit2', 'Ends the program with status a1.', (c) => exit(c.int())),
  call(18, 'fflush', 'Writes file a1 out; returns 0 or -1.', (c) => orMinusOne(c.files.flush(c.int()))),
  call(19, 'feof', 'Whether a read met the end of file a1.', (c) =>
    Number(c.files.get(c.int())?.ended ?? -1),
  ),
  call(20, 'ferror', '0 if file a1 is open, else -1.', (c) => (c.files.get(c.int()) ? 0 : -1)),
  printing(34, 'printHex', 'Prints a1 in hex.', (c) => `0x${digitsOf(c, 32, 16, 8).toUpperCase()}`),
  unseen(0x100, 'setLed', 'Lights the LED matrix'),
  unseen(0x101, 'setAllLeds', 'Fills the LED matrix'),
  unseen(0x110, 'setRobot', 'Moves the robot'),
  unseen(0x120, 'setSegments', 'Sets the seven-segment display'),
  unseen(0x121, 'setBoardLeds', "Sets the board's LEDs"),
  call(0x122, 'readButtons', "The board's buttons, in a0; none is ever pressed.", () => 0),
  call(0x130, 'startInput', 'Starts reading a line of input.', () => {}),
  call(0x131, 'pollInput', 'a0 is 2 with the next character in a1, or 0 when the line is over.', pollInput, {
    reads: 'a line',
  }),
  call(
    0x3cc,
    'heap',
    'By a6: 1 malloc, 2 calloc, 3 realloc, 4 free, 5 the number of blocks in use.',
    heapCall,
  ),
];

function unseen(number: number, name: string, effect: string): Call {
  return call(number, name, `${effect} in Venus for VS Code; nothing shows here.`, () => {});
}

function pollInput({ files: { stdin }, hart }: Caller): number {
  if (stdin.peek() === END) throw new Halt('input ended');
  if (stdin.peek() === 13) stdin.next();
  const byte = stdin.next();
  if (byte === 10 || byte === END) return 0;
  hart.setX(A1, byte);
  return 2;
}

function heapCall(c: Caller): Result {
  const { allocator } = c.process;
  const which = Number(c.hart.getX(A6));
  if (which === 1) return allocator.allocate(c.memory, c.int());
  if (which === 2) return allocator.allocateZeros(c.memory, c.int() * c.int());
  if (which === 3) return allocator.reallocate(c.memory, c.pointer(), c.int());
  if (which === 4) return allocator.free(c.memory, c.pointer());
  return which === 5 ? allocator.blocksInUse : c.files.print(`Invalid clib ecall ${which}`);
}
