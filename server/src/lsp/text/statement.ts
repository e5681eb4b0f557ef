// Just enough syntax to tell what is under the cursor, at once and on half-typed text. The assembler is the judge.
import type { Dialect } from '../../analysis/language';

/** Columns count from 0, and `end` is exclusive. */
export interface Word {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** From the mnemonic or directive to the end of the operands. */
export interface Statement extends Word {
  /** In lower case. */
  readonly head: Word;
  readonly operands: string;
}

export const NAME = /[\p{L}_.$][\p{L}\p{N}_.$]*/u;
const WORD = /%?[\p{L}\p{N}_.$]+/gu;
const LABELS = /^(?:\s*[\p{L}\p{N}_.$]+\s*:)*\s*/u;
const NOT_CODE = /"(?:[^"\\]|\\.)*"?|'(?:[^\\]|\\.)'|\/\*.*?(?:\*\/|$)|(?:#|\/\/).*|;/g;

/** The line with its comments turned to spaces and its strings to quotes, so that columns stay. */
export function codeOf(line: string, dialect?: Dialect): string {
  const code = line.replace(NOT_CODE, (found) =>
    found === ';' ? found : (/^["']/.test(found) ? '"' : ' ').repeat(found.length),
  );
  return dialect === 'qtrvsim' ? code.replace(/;.*/, (comment) => ' '.repeat(comment.length)) : code;
}

/** Whether what is typed at the column would be inside a comment or a string. */
export function isInProse(line: string, column: number, dialect?: Dialect): boolean {
  return !codeOf(`${line.slice(0, column)}x`, dialect).endsWith('x');
}

export function statementsOf(code: string): Statement[] {
  return [...code.matchAll(/[^;]+/g)].flatMap(({ 0: part, index }) => {
    const skipped = LABELS.exec(part)?.[0].length ?? 0;
    const text = part.slice(skipped).trimEnd();
    const start = index + skipped;
    const head = /^[\p{L}\p{N}_.$]+/u.exec(text)?.[0];
    if (!head) return [];
    return {
      text,
      start,
      end: start + text.length,
      head: { text: head.toLowerCase(), start, end: start + head.length },
      operands: text.slice(head.length).trim(),
    };
  });
}

/** The statement that the column is in, or is still adding to. */
export function statementAt(code: string, column: number): Statement | undefined {
  const statement = statementsOf(code).findLast(({ start }) => start <= column);
  return statement && !code.slice(statement.end, column).includes(';') ? statement : undefined;
}

/** Names, numbers and `%` operators. */
export function wordsIn(code: string): Word[] {
  return [...code.matchAll(WORD)].map(({ 0: text, index: start }) => ({
    text,
    start,
    end: start + text.length,
  }));
}

/** The word that touches the column. */
export function wordAt(code: string, column: number): Word | undefined {
  return wordsIn(code).find(({ start, end }) => start <= column && column <= end);
}

/** Which operand the column is in, from 0. A base register counts as one, and commas may be left out. */
export function operandAt(code: string, { head }: Statement, column: number): number {
  const typed = code
    .slice(head.end, column)
    .replace(/%\w+\([^)]*\)?/g, 'x')
    .replace(/(?<=\S)\s*([-+*/|&^<>])\s+/g, '$1')
    .replace(/^[\s,]+/, '');
  return typed.split(/\s*,\s*\(?|\s*\(|\s+/).length - 1;
}
