import type { Span } from '../../base/problem';
import { splitLines } from '../../base/text';
import { codeOf, statementAt, wordsIn } from '../text/statement';
import { linesWithCode, type Definition, type SourceIndex } from '../../analysis/language';

/** Such a line's `#` starts no comment. */
const PREPROCESSOR = /^(\s*)#(?=(?:define|undef|if|ifdef|ifndef|elif)\b)/;

/** These take words that are not symbols. */
const OTHER_NAMES = /^\.(macro|irpc?|(push)?section|option|attribute|file|loc|include|import)$/;

/**
 * Where the text uses a name though the assembler did not read it: in a macro that is never used, a conditional
 * that is off, a `#define` or a line with an error. A rename that left these would break the program later.
 */
export function unreadUses(index: SourceIndex, { name, role }: Definition, file: string): Span[] {
  const read = index.occurrences.filter((other) => other.name === name && other.span.file === file);
  // Two things of one name cannot be told apart by the text alone.
  if (new Set(read.map(({ identity }) => identity)).size > 1) return [];
  const assembled = linesWithCode(index.code, file);
  return splitLines(index.texts.get(file) ?? '').flatMap((text, i) => {
    if (!text.includes(name) || assembled.has(i + 1)) return [];
    const code = codeOf(text.replace(PREPROCESSOR, '$1 '), index.dialect);
    return wordsIn(code)
      .filter(({ text, start }) => {
        if (text !== name || /[\\@]/.test(code.charAt(start - 1))) return false;
        const head = statementAt(code, start)?.head;
        return head?.start === start ? role === 'macro' : !OTHER_NAMES.test(head?.text ?? '');
      })
      .map(({ start, end }) => ({ file, line: i + 1, column: start + 1, endColumn: end + 1 }));
  });
}
