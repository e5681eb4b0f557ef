import { parseIsa } from '../../isa/isa-string';
import type { Pass } from '../pass';

/** The macros that GCC defines for the target, and then the user's own. */
export function predefined({ xlen, options: { march, defines } }: Pass): [name: string, value: string][] {
  const { extensions } = parseIsa(march ?? `rv${xlen}g`);
  const flen = extensions.has('d') ? 64 : extensions.has('f') ? 32 : undefined;
  const ifHas = (extension: string): number | undefined => (extensions.has(extension) ? 1 : undefined);
  const macros = {
    __ASSEMBLER__: 1,
    __ELF__: 1,
    __riscv: 1,
    __riscv_xlen: xlen,
    __riscv_flen: flen,
    __riscv_mul: ifHas('m'),
    __riscv_div: ifHas('m'),
    __riscv_muldiv: ifHas('m'),
    __riscv_atomic: ifHas('a'),
    __riscv_fdiv: ifHas('f'),
    __riscv_fsqrt: ifHas('f'),
    __riscv_compressed: ifHas('c'),
    ...Object.fromEntries([...extensions].map((name) => [`__riscv_${name}`, 1])),
    __LP64__: xlen === 64 ? 1 : undefined,
    __SIZEOF_POINTER__: xlen / 8,
    __SIZEOF_LONG__: xlen / 8,
    __SIZEOF_INT__: 4,
    ...defines,
  };
  return Object.entries(macros).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)]],
  );
}
