import type { Program, ProgramSymbol, Section } from '../../program/program';
import { parseIsa } from '../../isa/isa-string';
import * as elf from './constants';
import { Records, StringTable } from './write-records';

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
  const names = new StringTable();
  const out = new Records(xlen).append(new Uint8Array(elf.RECORD_SIZES[xlen].symbol));
  for (const { name, value, size, kind, global } of [
    ...locals,
    ...symbols.filter((symbol) => symbol.global),
  ]) {
    const index = sections.findLastIndex(({ address, size }) => address <= value && value <= address + size);
    out.words(names.add(name));
    if (xlen === 32) out.addresses(value, size);
    out.append([((global ? elf.STB_GLOBAL : elf.STB_LOCAL) << 4) | TYPES[kind], 0]);
    out.halves(kind === 'constant' || index < 0 ? elf.SHN_ABS : index + 1);
    if (xlen === 64) out.addresses(value, size);
  }
  return { symbols: out.bytes, names: names.bytes, firstGlobal: locals.length + 1 };
}

/** The ISA string, which tells a disassembler what to expect. Without one, every extension is named. */
export function attributes({ march, xlen, compressed }: Program): Uint8Array {
  const named = march === undefined ? undefined : parseIsa(march).extensions;
  const has = (name: string): boolean => (name === 'c' && compressed) || (named?.has(name) ?? name !== 'c');
  const arch = `rv${xlen}${VERSIONED.filter((entry) => has(entry.slice(0, -3))).join('_')}`;
  const tags = new Records().append([elf.TAG_RISCV_ARCH]).text(arch);
  const vendor = new Records()
    .text('riscv')
    .append([elf.TAG_FILE])
    .words(5 + tags.length)
    .append(tags.bytes);
  return new Records()
    .append(new TextEncoder().encode('A'))
    .words(4 + vendor.length)
    .append(vendor.bytes).bytes;
}
