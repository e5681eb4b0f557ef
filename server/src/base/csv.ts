import { stringify } from 'csv-stringify/browser/esm/sync';

export type CsvCell = string | number | boolean | null | undefined;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. Numbers stay numbers. */
export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  const defused = rows.map((row) =>
    row.map((cell) =>
      typeof cell === 'string' && /^[\t\r]|^\s*[=+\-@＝＋－＠]/.test(cell) ? `'${cell}` : cell,
    ),
  );
  return stringify(defused, { cast: { boolean: String }, quoted_match: /[\r;\t]/ });
}
