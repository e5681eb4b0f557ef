import type { OpenMode } from '../io';

/** The bits that a system gives to O_CREAT, O_EXCL, O_TRUNC and O_APPEND. */
type FlagBits = readonly [create: number, exclusive: number, truncate: number, append: number];

const LINUX: FlagBits = [0x40, 0x80, 0x200, 0x400];
const NEWLIB: FlagBits = [0x200, 0x800, 0x400, 0x8];
const RIPES: FlagBits = [0x100, 0x200, 0x1000, 0x2000];

/** Newlib passes its own flags to Linux's calls. What it sends for "w" and "a" makes no sense to Linux. */
export function modeOfLinuxFlags(flags: number): OpenMode {
  const fromNewlib = !(flags & 0x40) && ((flags & 0x600) === 0x600 || (flags & 0x8) !== 0);
  return modeOfFlags(flags, fromNewlib ? NEWLIB : LINUX);
}

export function modeOfRipesFlags(flags: number): OpenMode {
  return modeOfFlags(flags, RIPES);
}

export function modeOfRarsFlags(flags: number): OpenMode | undefined {
  return modeOfLetters({ 0: 'r', 1: 'w', 9: 'a' }[flags] ?? '');
}

/** As `fopen` takes it. */
export function modeOfLetters(letters: string): OpenMode | undefined {
  const [kind, both] = [letters[0], letters.includes('+')];
  if (kind === 'r') return { read: true, write: both };
  if (kind !== 'w' && kind !== 'a') return undefined;
  const exclusive = letters.includes('x');
  return { read: both, write: true, create: true, exclusive, truncate: kind === 'w', append: kind === 'a' };
}

function modeOfFlags(flags: number, bits: FlagBits): OpenMode {
  const [create, exclusive, truncate, append] = bits.map((bit) => (flags & bit) !== 0);
  return { read: (flags & 3) !== 1, write: (flags & 3) !== 0, create, exclusive, truncate, append };
}
