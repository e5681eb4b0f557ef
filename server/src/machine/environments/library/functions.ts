import { CTYPE } from './ctype';
import type { LibraryFunction } from './function';
import { LIBGCC } from './libgcc';
import { MATH } from './math';
import { POSIX } from './posix';
import { SOFT_FLOAT } from './soft-float';
import { SORTING } from './sorting';
import { STDIO } from './stdio';
import { STDLIB } from './stdlib';
import { STRINGS } from './strings';
import { VARIABLES } from './variables';

export const FUNCTIONS: ReadonlyMap<string, LibraryFunction> = new Map(
  [STDIO, STDLIB, SORTING, STRINGS, CTYPE, POSIX, MATH, LIBGCC, SOFT_FLOAT]
    .flatMap((functions) => Object.entries(functions))
    .flatMap(([names, run]) => names.split(' ').map((name) => [name, run] as const)),
);

/** The C and libgcc names that a program may leave undefined. */
export const LIBRARY: ReadonlySet<string> = new Set([...FUNCTIONS.keys(), ...VARIABLES.keys()]);
