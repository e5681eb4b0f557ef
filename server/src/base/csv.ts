import { stringify } from 'csv-stringify/browser/esm/sync';
import { printableLines } from './text';

export type CsvCell = string | number | boolean | null | undefined;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. Numbers stay numbers. */
export function toCsv(rows: readonly (readonly CsvCell[])[]): string {
  const string = (text: string): string =>
    printableLines(/^[\t\r]|^\s*[=+\-@＝＋－＠]/.test(text) ? `'${text}` : text);
  return stringify([...rows], { cast: { boolean: String, string }, quoted_match: /[;\t]/ });
}
