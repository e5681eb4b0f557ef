import { readdirSync } from 'node:fs';
import { join } from 'node:path';

export const C_PROGRAMS = readdirSync(join(import.meta.dirname, 'programs')).filter((name) =>
  name.endsWith('.c'),
);
export const programPath = (name: string) => join(import.meta.dirname, 'programs', name);
export const boardPath = (name: string) => join(import.meta.dirname, 'boards', `${name}.c`);

export const PICOLIBC = '/usr/lib/picolibc/riscv64-unknown-elf';
export const HEADERS = ['-isystem', `${PICOLIBC}/include`];
/** Fused multiply-adds would round differently from one target to the next. */
export const SAME_ARITHMETIC = '-ffp-contract=off';

/** Each has a build of picolibc. */
const TARGETS = [
  { xlen: 32, march: 'rv32i', abi: 'ilp32' },
  { xlen: 64, march: 'rv64imafdc', abi: 'lp64d' },
  { xlen: 32, march: 'rv32imafdc', abi: 'ilp32d' },
  { xlen: 64, march: 'rv64i', abi: 'lp64' },
  { xlen: 32, march: 'rv32imafc', abi: 'ilp32f' },
  { xlen: 64, march: 'rv64imac', abi: 'lp64' },
] as const;

/** Every program at every level for both widths, taking turns with the extensions and ABIs. */
export const BUILDS = C_PROGRAMS.flatMap((program, p) =>
  [0, 1, 2, 3].flatMap((level) =>
    [0, 1].map((width) => {
      const target = TARGETS[2 * ((p + level) % 3) + width];
      const flags = [`-O${level}`, `-march=${target.march}`, `-mabi=${target.abi}`, SAME_ARITHMETIC, '-g'];
      return { program, level, ...target, flags, turn: p + level + width };
    }),
  ),
);
