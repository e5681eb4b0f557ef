import type { Program, ProgramSymbol, Section } from '../../program/program';
import { parseIsa } from '../../isa/isa-string';
import * as elf from './constants';
import { Records } from './records';

const TYPES: Readonly<Record<ProgramSymbol['kind'], number>> = {
  label: elf.STT_NOTYPE,
  constant: elf.STT_NOTYPE,
  function: elf.STT_FUNC,
  object: elf.STT_OBJECT,
};

/** Every extension that is assembled, in the order and with the versions that binutils expects. */
const VERSIONED =
  'i2p1 m2p0 a2p1 f2p2 d2p2 c2p0 zicond1p0 zicsr2p0 zifencei2p0 zmmul1p0 zba1p0 zbb1p0 zbs1p0'.split(' ');

/** The compiler's `.L` labels are left out, as GNU as leaves them. `sections` are in the file's order. */
export function symbolTable(
  { symbols, xlen }: Program,
  sections: readonly Section[],
): { symbols: Uint8Array; names: Uint8Array; firstGlobal: number } {
  const locals = symbols.filter(({ global, name }) => !global && !name.startsWith('.L'));
  const names = new Records().text('');
  const out = new Records().record('symbol', xlen, {});
  for (const { name, value, size, kind, global } of locals.concat(symbols.filter(({ global }) => global))) {
    const index = sections.findLastIndex(({ address, size }) => address <= value && value <= address + size);
    const info = ((global ? elf.STB_GLOBAL : elf.STB_LOCAL) << 4) | TYPES[kind];
    const section = kind === 'constant' || index < 0 ? elf.SHN_ABS : index + 1;
    out.record('symbol', xlen, { nameAt: names.length, value, size, info, section });
    names.text(name);
  }
  return { symbols: out.bytes, names: names.bytes, firstGlobal: locals.length + 1 };
}

/** The ISA string, which tells a disassembler what to expect. Without one, every extension is named. */
export function attributes({ march, xlen, compressed }: Program): Uint8Array {
  const named = march === undefined ? undefined : parseIsa(march).extensions;
  const has = (name: string): boolean => (name === 'c' && compressed) || (named?.has(name) ?? name !== 'c');
  const arch = `rv${xlen}${VERSIONED.filter((entry) => has(entry.slice(0, -3))).join('_')}`;
  const tags = new Records().append([elf.TAG_RISCV_ARCH]).text(arch);
  // Each length counts itself, and the first byte is the format's version.
  const vendor = new Records()
    .text('riscv')
    .integer(1, elf.TAG_FILE)
    .integer(4, 5 + tags.length);
  const all = new Records().append(new TextEncoder().encode('A')).integer(4, 4 + vendor.length + tags.length);
  return all.append(vendor.bytes).append(tags.bytes).bytes;
}
