import { TP } from '../../isa/registers';
import type { Caller, Functions } from '../caller';
import { exit, fault } from '../halt';
import type { FloatWidth } from '../numbers/bits';
import { type Parsed, parseInteger, parseReal } from '../numbers/parse';
import { CRandom } from '../numbers/random';
import { readable } from '../system/bytes';
import { Errno } from '../system/errno';
import { withErrno } from './errors';

/** What the ABI takes off the offsets that `__tls_get_addr` is given. */
const TLS_OFFSET = 0x800;

export const STDLIB: Functions = {
  malloc: (c) => c.process.allocator.allocate(c.memory, c.size()),
  calloc: (c) => c.process.allocator.allocateZeros(c.memory, c.size() * c.size()),
  realloc: (c) => c.process.allocator.reallocate(c.memory, c.pointer(), c.size()),
  free: (c) => c.process.allocator.free(c.memory, c.pointer()),
  'aligned_alloc memalign'(c) {
    const alignment = Math.max(c.size(), 16);
    return c.process.allocator.allocate(c.memory, c.size(), alignment);
  },
  posix_memalign(c) {
    const [target, alignment] = [c.pointer(), Math.max(c.size(), 16)];
    const block = c.process.allocator.allocate(c.memory, c.size(), alignment);
    if (block === 0) return Errno.ENOMEM;
    c.memory.setWords(target, [block]);
    return 0;
  },

  '_exit _Exit': (c) => exit(c.int()),
  abort: () => fault('the program aborted'),
  __assert_fail: (c) => assertionFailed(c.string(), c.string(), c.int()),
  __assert_func(c) {
    const [file, line] = [c.string(), c.int(), c.pointer()];
    return assertionFailed(c.string(), file, line);
  },
  __stack_chk_fail: () => fault('stack smashing: a buffer on the stack has overflowed'),
  __tls_get_addr: (c) => c.hart.getAddress(TP) + (c.memory.word(c.pointer(), 1) | 0) + TLS_OFFSET,
  getenv: () => 0,

  'rand random': (c) => c.process.cRandom.next(),
  'srand srandom': (c) => void (c.process.cRandom = new CRandom(c.int())),

  abs: (c) => Math.abs(c.int()) | 0,
  ffs(c) {
    const value = c.int();
    return 32 - Math.clz32(value & -value);
  },
  div: (c) => divide(c, 32),
  ldiv: (c) => divide(c, c.hart.xlen),
  'lldiv imaxdiv': (c) => divide(c, 64),
  labs: (c) => BigInt.asIntN(c.hart.xlen, magnitude(c.long())),
  'llabs imaxabs': (c) => c.returnInteger(magnitude(c.signed(64)), 64),

  atoi: (c) => BigInt.asIntN(32, decimal(c)),
  atol: (c) => BigInt.asIntN(c.hart.xlen, decimal(c)),
  atoll: (c) => c.returnInteger(decimal(c), 64),
  atof: (c) => c.returnFloat(parseReal(c.string(), 64)?.value ?? 0, 64),
  'strtol __isoc23_strtol': (c) => toInteger(c, c.hart.xlen, true),
  'strtoul __isoc23_strtoul': (c) => toInteger(c, c.hart.xlen, false),
  'strtoll strtoimax __isoc23_strtoll': (c) => c.returnInteger(toInteger(c, 64, true), 64),
  'strtoull strtoumax __isoc23_strtoull': (c) => c.returnInteger(toInteger(c, 64, false), 64),
  strtod: (c) => toReal(c, 64),
  strtof: (c) => toReal(c, 32),
};

function assertionFailed(condition: string, file: string, line: number): never {
  return fault(readable(`assertion failed: ${condition} (${file}:${line})`));
}

/** Returns the quotient and the remainder as one structure, through memory if two registers cannot hold it. */
function divide(c: Caller, bits: number): void {
  const target = bits > c.hart.xlen ? c.pointer() : undefined;
  const [top, bottom] = [c.signed(bits), c.signed(bits) || fault('division by zero')];
  const parts = [top / bottom, top % bottom];
  if (target !== undefined) return parts.forEach((part, i) => c.memory.setInteger(target + 8 * i, 8, part));
  c.returnInteger(BigInt.asUintN(bits, parts[0]) | (parts[1] << BigInt(bits)), 2 * bits);
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

function decimal(c: Caller): bigint {
  return parseInteger(c.string(), 10)?.value ?? 0n;
}

/** No number is longer, and the text that it starts may be a whole file. */
const MAX_NUMBER = 4096;

/** Takes a text and where to store the end of the number in it. */
function parsing<T>(c: Caller, parse: (text: string) => Parsed<T> | undefined): T | undefined {
  const [start, end] = [c.pointer(), c.pointer()];
  const parsed = parse(c.memory.string(start, MAX_NUMBER));
  if (end !== 0) c.memory.setWords(end, [start + (parsed?.length ?? 0)]);
  return parsed?.value;
}

function toInteger(c: Caller, bits: number, signed: boolean): bigint {
  const value = parsing(c, (text) => parseInteger(text, c.int())) ?? 0n;
  const fits = signed ? BigInt.asIntN(bits, value) === value : magnitude(value) >> BigInt(bits) === 0n;
  if (fits) return BigInt.asIntN(bits, value);
  withErrno(c, -Errno.ERANGE);
  const lowest = -1n << BigInt(bits - 1);
  return !signed ? -1n : value < 0n ? lowest : ~lowest;
}

function toReal(c: Caller, width: FloatWidth): void {
  c.returnFloat(parsing(c, (text) => parseReal(text, width)) ?? 0, width);
}
