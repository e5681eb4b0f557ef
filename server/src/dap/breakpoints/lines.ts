import type { Job } from '../../analysis/job';
import { startsLine } from '../../analysis/timeline/line-steps';
import type { LineRow } from '../../assembler/line-table';
import { InputError } from '../../base/problem';
import { Labels } from '../../analysis/labels';
import { findFile } from '../sources';

/** The code of a line, or of the next line that has any. */
export interface LineCode {
  readonly line: number;
  readonly rows: readonly LineRow[];
  /** Where the program arrives on the line. */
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
    return {
      line,
      rows,
      starts: table === program.lines ? starts : firstInEachFunction(starts, new Labels(program)),
    };
  }
  throw new InputError('this file has no code in the program');
}

/** A compiler scatters a line's code, and one arrival should stop once. */
function firstInEachFunction(starts: readonly number[], labels: Labels): number[] {
  const functions = starts.map((address) => labels.functionAt(address));
  return starts.filter((_, i) => functions.indexOf(functions[i]) === i);
}
