import type { Service } from '../caller';
import { ATOMICS } from './atomics';
import { CTYPE } from './ctype';
import { CXX, CXX_OBJECTS } from './cxx';
import { ERRORS } from './errors';
import { EPILOGUES, JUMPS, PROLOGUES } from './frames';
import { LIBGCC } from './libgcc';
import { AT_EXIT, EXIT } from './lifetime';
import { MATH } from './math';
import { POSIX } from './posix';
import { SOFT_FLOAT } from './soft-float';
import { SORTING } from './sorting';
import { STDIO } from './stdio';
import { STDLIB } from './stdlib';
import { STRINGS } from './strings';
import { VARIABLES } from './variables';

const LIBC = [STDIO, STDLIB, SORTING, STRINGS, CTYPE, ERRORS, JUMPS, AT_EXIT, EXIT, POSIX, ...MATH];
const COMPILER_SUPPORT = [...LIBGCC, ...SOFT_FLOAT, ...ATOMICS, PROLOGUES, EPILOGUES, CXX];

export const FUNCTIONS: ReadonlyMap<string, Service> = new Map(
  [...LIBC, ...COMPILER_SUPPORT]
    .flatMap((functions) => Object.entries(functions))
    .flatMap(([names, run]) => names.split(' ').map((name) => [name, run] as const)),
);

/** The C and libgcc names that a program may leave undefined. */
export const LIBRARY: ReadonlySet<string> = new Set([
  ...FUNCTIONS.keys(),
  ...VARIABLES.keys(),
  ...CXX_OBJECTS,
]);
