import type { ProgramSymbol } from '../../program/program';
import * as elf from './constants';
import { Cursor, Malformed, StringTable } from '../cursor';
import type { ElfFile, SectionHeader } from './file';
import { readRecord } from './records';

const KINDS: Readonly<Record<number, ProgramSymbol['kind'] | undefined>> = {
  [elf.STT_NOTYPE]: 'label',
  [elf.STT_OBJECT]: 'object',
  [elf.STT_FUNC]: 'function',
};

/** The defined symbols, without those that only tools care for. */
export function readSymbols(file: ElfFile, sections: readonly SectionHeader[]): ProgramSymbol[] {
  const header = sections.find(({ type }) => type === elf.SHT_SYMTAB);
  if (!header) return [];
  const names = sections.at(header.link);
  if (!names) throw new Malformed('the symbol table has no names');
  const strings = new StringTable(file.contents(names), 'the table of symbol names');
  const table = new Cursor(file.contents(header), 'the symbol table');
  const symbols: ProgramSymbol[] = [];
  while (!table.atEnd) {
    const { nameAt, value, size, info, section } = readRecord('symbol', file.xlen, table);
    const kind = KINDS[info & 15];
    if (!kind || section === elf.SHN_UNDEF) continue;
    const name = strings.at(nameAt);
    // `$x` and `$d` mark where code and data begin, and ".L0 " is the assembler's own.
    if (name === '' || /^\$[xd]($|rv|\.)|^\.L0 /.test(name)) continue;
    const global = info >> 4 !== elf.STB_LOCAL;
    const isConstant = section === elf.SHN_ABS && kind === 'label';
    symbols.push({ name, value, size, kind: isConstant ? 'constant' : kind, global });
  }
  return symbols;
}
