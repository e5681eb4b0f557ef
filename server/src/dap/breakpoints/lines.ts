import type { Job } from '../../analysis/job';
import { startsLine } from '../../analysis/timeline/line-steps';
import type { LineRow } from '../../assembler/line-table';
import { InputError } from '../../base/problem';
import { findFile } from '../sources';

/** The code of a line, or of the next line that has any. */
export interface LineCode {
  readonly line: number;
  readonly rows: readonly LineRow[];
  /** Where the program arrives on the line. A compiler may scatter one line's code, hoisting some out of a loop. */
  readonly starts: readonly number[];
}

export function codeOn(job: Pick<Job, 'path' | 'program'>, path: string, wanted: number): LineCode {
  const { program } = job;
  for (const table of [program.lines, program.sourceLines]) {
    const file = findFile(path, new Set(table.rows.map((row) => row.file)), job);
    if (file === undefined) continue;
    const line = table.rows.reduce(
      (best, row) => (row.file === file && row.line >= wanted ? Math.min(best, row.line) : best),
      Infinity,
    );
    if (line === Infinity) throw new InputError('there is no code on or after this line');
    const rows = table.on(file, line);
    const starts = rows.map(({ address }) => address).filter((address) => startsLine(table, address));
    return { line, rows, starts };
  }
  throw new InputError('this file has no code in the program');
}
