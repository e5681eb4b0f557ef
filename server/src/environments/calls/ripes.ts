import { SP } from '../../isa/registers';
import type { Caller } from '../caller';
import { Halt } from '../halt';
import { floatFromBits, isNegative } from '../numbers/bits';
import { formatMagnitude } from '../numbers/c-format';
import { toBytes } from '../system/bytes';
import { END } from '../system/stream';
import { type Call, call, orMinusOne, printing, readInto } from './call';
import { modeOfRipesFlags } from './open-modes';
import { inHalves } from './rars';

/** Only those that differ from RARS's. */
export const RIPES_CALLS: readonly Call[] = [
  printing(1, 'PrintInt', 'Prints a0 as a signed integer.', (c) => String(c.long())),
  printing(2, 'PrintFloat', 'Prints the float whose bits are in a0.', (c) => {
    const value = floatFromBits(c.long(), 32);
    // Unlike C, Ripes rounds a tie away from zero: 3.140625 is 3.14063.
    return (isNegative(value) ? '-' : '') + formatMagnitude(value * (1 + Number.EPSILON), 'g');
  }),
  call(
    31,
    'Cycles',
    'The cycles so far: low half in a0, high half in a1.',
    (c) => inHalves(c, BigInt(c.hart.cycles)),
    { readsCounters: true },
  ),
  printing(34, 'PrintIntHex', 'Prints a0 in hex.', (c) => `0x${unsigned(c, 16, c.hart.xlen / 8)}`),
  printing(35, 'PrintIntBinary', 'Prints a0 in binary.', (c) => `0b${unsigned(c, 2, c.hart.xlen)}`),
  printing(36, 'PrintIntUnsigned', 'Prints a0 as an unsigned integer.', (c) => unsigned(c, 10, 1)),
  call(63, 'Read', 'Reads up to a2 bytes from file a0 to a1; from the console, one line.', read, {
    reads: 'a line',
  }),
  call(214, 'brk', 'Moves the end of the heap to a0; returns 0, or -1 if that meets the stack.', (c) =>
    c.pointer() < c.hart.getAddress(SP) ? 0 : -1,
  ),
  call(1024, 'Open', 'Opens the file named at a0 with the flags in a1.', (c) =>
    orMinusOne(c.files.open(c.string(), modeOfRipesFlags(c.int()))),
  ),
];

/** The console of Ripes never ends, so a program that goes on reading after the end is waiting for more. */
function read(c: Caller): number {
  const [descriptor, buffer, length] = [c.int(), c.pointer(), c.int()];
  const { stdin } = c.files;
  if (descriptor !== 0) return orMinusOne(readInto(c, descriptor, buffer, length));
  if (stdin.ended && stdin.peek() === END) throw new Halt('input ended');
  if (stdin.peek() === END) return 0;
  const line = stdin.readLine(length);
  stdin.ended = false;
  c.memory.write(buffer, toBytes(line));
  return line.length;
}

function unsigned(c: Caller, base: number, digits: number): string {
  return BigInt.asUintN(c.hart.xlen, c.long()).toString(base).padStart(digits, '0');
}
