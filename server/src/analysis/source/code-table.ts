import type { Program } from '../../program/program';
import { holds } from '../../base/extent';
import { instructionLength } from '../../isa/decode';

/** Enough for any pseudo-instruction, and for a look at a macro. */
export const WORDS_PER_LINE = 12;

/** For each file, the line, address and bits of each instruction: flat, so that it crosses threads at once. */
export type CodeTable = ReadonlyMap<string, Float64Array>;

export interface CodeWord {
  readonly address: number;
  readonly bits: number;
}

export function codeTable({ lines, sections }: Program): CodeTable {
  const files = new Map<string, { cells: number[]; counts: number[] }>();
  let section = sections[0];
  for (const { file, line, address, size } of lines.rows) {
    if (!holds(section, address)) section = sections.find((other) => holds(other, address)) ?? section;
    const { cells, counts } = files.get(file) ?? { cells: [], counts: [] };
    if (cells.length === 0) files.set(file, { cells, counts });
    counts[line] ??= 0;
    for (let at = address; at < address + size && counts[line] < WORDS_PER_LINE; counts[line]++) {
      const { bytes } = section;
      const i = at - section.address;
      const bits = bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24);
      cells.push(line, at, bits);
      at += instructionLength(bits);
    }
  }
  return new Map([...files].map(([file, { cells }]) => [file, Float64Array.from(cells)]));
}

/** The first instructions that a line, counted from 1, assembled to. */
export function wordsOn(table: CodeTable, file: string, line: number): CodeWord[] {
  const cells = table.get(file) ?? [];
  const words: CodeWord[] = [];
  for (let i = 0; i < cells.length; i += 3) {
    if (cells[i] === line) words.push({ address: cells[i + 1], bits: cells[i + 2] });
  }
  return words;
}

/** Counted from 1. */
export function linesWithCode(table: CodeTable, file: string): Set<number> {
  return new Set(table.get(file)?.filter((_, i) => i % 3 === 0));
}
