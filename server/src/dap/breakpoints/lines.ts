import type { Job } from '../../analysis/session';
import { startsLine, type LineRow, type LineTable } from '../../analysis/debugging';
import { InputError } from '../../base/problem';
import { findFile } from '../sources';

/** The code of a line, or of the next line that has any. */
export interface LineCode {
  readonly line: number;
  readonly rows: readonly LineRow[];
  /** Where the program arrives on the line. A compiler may scatter one line's code, hoisting some out of a loop. */
  readonly starts: readonly number[];
  /** Whether the line is in a macro's body, so that its code stands in each use. */
  readonly inMacro: boolean;
}

export function codeOn(job: Pick<Job, 'path' | 'program'>, path: string, wanted: number): LineCode {
  const { program } = job;
  const found = [program.lines, program.macroLines, program.sourceLines].flatMap((table) => {
    const file = table && findFile(path, new Set(table.rows.map((row) => row.file)), job);
    return table && file !== undefined ? [{ table, file, line: firstLineFrom(table, file, wanted) }] : [];
  });
  if (found.length === 0) throw new InputError('this file has no code in the program');
  const { table, file, line } = found.reduce((best, one) => (one.line < best.line ? one : best));
  if (line === Infinity) throw new InputError('there is no code on or after this line');
  const rows = table.on(file, line);
  const inMacro = table === program.macroLines;
  const starts = rows
    .map(({ address }) => address)
    .filter((address) => inMacro || startsLine(table, address));
  return { line, rows, starts, inMacro };
}

function firstLineFrom({ rows }: LineTable, file: string, wanted: number): number {
  return rows.reduce(
    (best, row) => (row.file === file && row.line >= wanted ? Math.min(best, row.line) : best),
    Infinity,
  );
}
