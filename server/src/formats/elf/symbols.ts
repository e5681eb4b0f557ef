import type { ProgramSymbol } from '../../program/program';
import {
  RECORD_SIZES,
  SHN_ABS,
  SHN_UNDEF,
  SHT_SYMTAB,
  STB_LOCAL,
  STT_FUNC,
  STT_NOTYPE,
  STT_OBJECT,
} from './constants';
import { Cursor, Malformed, StringTable } from '../cursor';
import type { ElfFile, SectionHeader } from './file';

const KINDS: Readonly<Record<number, ProgramSymbol['kind'] | undefined>> = {
  [STT_NOTYPE]: 'label',
  [STT_OBJECT]: 'object',
  [STT_FUNC]: 'function',
};

/** The defined symbols, without those that only tools care for. */
export function readSymbols(file: ElfFile, sections: readonly SectionHeader[]): ProgramSymbol[] {
  const header = sections.find(({ type }) => type === SHT_SYMTAB);
  if (!header) return [];
  const names = sections.at(header.link);
  if (!names) throw new Malformed('the symbol table has no names');
  const strings = new StringTable(file.contents(names), 'the table of symbol names');
  const table = new Cursor(file.contents(header), 'the symbol table');
  const symbols: ProgramSymbol[] = [];
  while (!table.atEnd) {
    const row = table.part(RECORD_SIZES[file.xlen].symbol);
    const nameAt = row.u32();
    const early = file.xlen === 32 ? [row.u32(), row.u32()] : undefined;
    const [info, , section] = [row.u8(), row.u8(), row.u16()];
    const [value, size] = early ?? [row.word(8), row.word(8)];
    const kind = KINDS[info & 15];
    if (!kind || section === SHN_UNDEF) continue;
    const name = strings.at(nameAt);
    // `$x` and `$d` mark where code and data begin, and ".L0 " is the assembler's own.
    if (name === '' || /^\$[xd]($|rv|\.)|^\.L0 /.test(name)) continue;
    const global = info >> 4 !== STB_LOCAL;
    symbols.push({
      name,
      value,
      size,
      kind: section === SHN_ABS && kind === 'label' ? 'constant' : kind,
      global,
    });
  }
  return symbols;
}
