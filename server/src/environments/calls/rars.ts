import { alignUp } from '../../base/numbers';
import { A1 } from '../../isa/registers';
import type { Caller } from '../caller';
import { exit, fault } from '../halt';
import { formatLikeJava } from '../numbers/java-format';
import { JavaRandom } from '../numbers/random';
import { MILLISECOND } from '../system/clock';
import { type Call, call, digitsOf, orMinusOne, printing, readInto } from './call';
import { modeOfRarsFlags } from './open-modes';
import { RARS_DIALOG_CALLS } from './rars-dialogs';
import { RARS_INPUT_CALLS } from './rars-input';

const MAX_GENERATORS = 2 ** 16;

export const RARS_CALLS: readonly Call[] = [
  printing(1, 'PrintInt', 'Prints a0 as a signed 32-bit integer.', (c) => String(c.int())),
  printing(2, 'PrintFloat', 'Prints the float in fa0.', (c) => formatLikeJava(c.float(32), 32)),
  printing(3, 'PrintDouble', 'Prints the double in fa0.', (c) => formatLikeJava(c.float(64), 64)),
  printing(4, 'PrintString', 'Prints the string at a0, up to its NUL.', (c) => c.string()),
  ...RARS_INPUT_CALLS,
  call(9, 'Sbrk', 'Takes a0 bytes from the heap and returns their address in a0.', (c) =>
    extendHeap(c, alignUp(c.int(), 4)),
  ),
  call(10, 'Exit', 'Ends the program with status 0.', () => exit(0)),
  printing(11, 'PrintChar', 'Prints the character in a0.', (c) => String.fromCharCode(c.int() & 0xff)),
  call(17, 'GetCWD', 'Puts the working folder in the a1 bytes at a0; -1 if it does not fit.', (c) => {
    const buffer = c.pointer();
    return c.int() < 2 ? -1 : c.memory.setString(buffer, '.');
  }),
  call(30, 'Time', 'Simulated milliseconds since 1970: low half in a0, high half in a1.', (c) =>
    inHalves(c, c.process.clock.now(c.hart) / MILLISECOND),
  ),
  call(31, 'MidiOut', 'Plays a note in RARS; silent here.', () => {}),
  call(32, 'Sleep', 'Moves simulated time on by a0 milliseconds.', sleep),
  call(33, 'MidiOutSync', 'Plays a note for a1 milliseconds in RARS; silent here.', (c) => sleep(c.skip(1))),
  printing(34, 'PrintIntHex', 'Prints a0 as 0x and 8 hex digits.', (c) => `0x${digitsOf(c, 32, 16, 8)}`),
  printing(35, 'PrintIntBinary', 'Prints a0 as 32 binary digits.', (c) => digitsOf(c, 32, 2, 32)),
  printing(36, 'PrintIntUnsigned', 'Prints a0 as an unsigned integer.', (c) => digitsOf(c, 32, 10)),
  call(40, 'RandSeed', 'Seeds random generator a0 with a1.', (c) => {
    const generators = c.process.javaRandoms.set(c.int(), new JavaRandom(c.int()));
    if (generators.size > MAX_GENERATORS)
      fault('too many random generators; a0 names one, and a1 is its seed');
  }),
  call(41, 'RandInt', 'A random integer from generator a0, in a0.', (c) => generator(c).bits(32)),
  call(42, 'RandIntRange', 'A random integer below a1 from generator a0, in a0.', (c) => {
    const [random, bound] = [generator(c), c.int()];
    return bound > 0 ? random.below(bound) : fault(`RandIntRange needs a bound above 0 in a1, not ${bound}`);
  }),
  call(43, 'RandFloat', 'A random float below 1 from generator a0, in fa0.', (c) =>
    c.setFa0(generator(c).float(), 32),
  ),
  call(44, 'RandDouble', 'A random double below 1 from generator a0, in fa0.', (c) =>
    c.setFa0(generator(c).double(), 64),
  ),
  ...RARS_DIALOG_CALLS,
  call(57, 'Close', 'Closes file a0.', (c) => void c.files.close(c.int())),
  call(62, 'LSeek', 'Moves file a0 to a1 from its start, position or end (a2 = 0, 1, 2).', (c) =>
    orMinusOne(c.files.seek(c.int(), c.int(), c.int())),
  ),
  call(63, 'Read', 'Reads up to a2 bytes from file a0 to a1; returns the count, 0 at the end, or -1.', (c) =>
    orMinusOne(readInto(c, c.int(), c.pointer(), c.int())),
  ),
  call(64, 'Write', 'Writes a2 bytes at a1 to file a0; returns the count or -1.', (c) => {
    const [descriptor, buffer, length] = [c.int(), c.pointer(), c.int()];
    return length < 0 ? -1 : orMinusOne(c.files.write(descriptor, c.memory.read(buffer, length)));
  }),
  call(93, 'Exit2', 'Ends the program with status a0.', (c) => exit(c.int())),
  call(1024, 'Open', 'Opens the file named at a0 to read, write or append (a1 = 0, 1, 9).', (c) => {
    const [path, mode] = [c.string(), modeOfRarsFlags(c.int())];
    return mode ? orMinusOne(c.files.open(path, mode)) : -1;
  }),
];

export function extendHeap({ process, memory }: Caller, size: number): number {
  if (size < 0) fault(`sbrk cannot take a negative number of bytes (${size})`);
  return process.heap.extend(memory, size) ?? fault(`the heap has no room for ${size} more bytes`);
}

/** Sets a1 to the high half and gives the low half, for a0. */
export function inHalves({ hart }: Caller, value: bigint): bigint {
  hart.setX(A1, BigInt.asIntN(32, value >> 32n));
  return BigInt.asIntN(32, value);
}

function sleep(c: Caller): void {
  c.process.clock.sleep(BigInt(c.int()) * MILLISECOND);
}

/** Those that were never seeded are one and the same, since programs often leave any value in a0. */
function generator(c: Caller): JavaRandom {
  return c.process.javaRandoms.get(c.int()) ?? c.process.random;
}
