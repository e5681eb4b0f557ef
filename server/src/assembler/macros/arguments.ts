import { endOfCharacter, endOfString, isWordCode, type Lexer } from '../source/lexer';
import { type Edit, type Site, textOf } from '../source/line';

/** Text to put in place of a parameter. */
export type Replacement = Pick<Edit, 'text' | 'copyOf' | 'renames'>;

/** `alternate` is GNU's after `.altmacro`. */
export type MacroStyle = 'gnu' | 'alternate' | 'rars';

const BRACKETED = /<(?:!.|[^!>])*>/sy;
const STARTS_ITEM = /^[%\\"'(<]|^[-+~][^\s]/;

/**
 * Cuts text into a macro's arguments: at commas, and at white space that is not within an expression.
 * In RARS, `a -1` is two arguments.
 */
export function splitArguments({ line, start, end }: Site, style: MacroStyle): Site[] {
  const { text } = line;
  const sites: Site[] = [];
  let from = -1;
  let last = start;
  let depth = 0;
  const close = (): void => {
    sites.push({ line, start: from < 0 ? last : from, end: last });
    from = -1;
  };
  const startsAnother = (i: number): boolean => {
    if (!isWordCode(text.charCodeAt(last - 1)) && !`)"'>`.includes(text[last - 1])) return false;
    if (text[last - 1] === '>' && text[from] !== '<') return false;
    if (isWordCode(text.charCodeAt(i))) return true;
    if (style === 'alternate' && text[i] === '<') return true;
    return style === 'rars'
      ? STARTS_ITEM.test(text.slice(i, i + 2))
      : /^(["'\\]|%[a-z])/i.test(text.slice(i, i + 2));
  };
  for (let i = start; i < end;) {
    const character = text[i];
    if (character <= ' ') {
      i++;
    } else if (character === ',' && depth === 0) {
      close();
      last = ++i;
    } else {
      if (from >= 0 && depth === 0 && i > last && startsAnother(i)) close();
      if (from < 0) from = i;
      if ('(['.includes(character)) depth++;
      if (')]'.includes(character) && depth > 0) depth--;
      const next = endOfPiece(text, i, style === 'alternate' && from === i);
      last = i = next < 0 ? end : Math.min(next, end);
    }
  }
  if (from >= 0) close();
  return sites;
}

/** Past the character at `start`, or past all that it quotes. -1 if it is not closed. */
function endOfPiece(text: string, start: number, anglesQuote: boolean): number {
  if (text[start] === '"') return endOfString(text, start);
  if (text[start] === "'") return endOfCharacter(text, start);
  if (text[start] !== '<' || !anglesQuote) return start + 1;
  BRACKETED.lastIndex = start;
  return BRACKETED.test(text) ? BRACKETED.lastIndex : -1;
}

/** The rest of the statement, without the parentheses that RARS allows around all the arguments. */
export function takeArgumentText(lexer: Lexer, unwrap: boolean): Site {
  lexer.accept(',');
  const site = lexer.rest();
  const wrapped = unwrap && /^\(.*\)$/s.test(textOf(site));
  return wrapped ? { line: site.line, start: site.start + 1, end: site.end - 1 } : site;
}

export function copied(site: Site): Replacement {
  return { text: textOf(site), copyOf: site };
}

/** GNU as drops the quotes around an argument. */
export function unquoted(site: Site): Replacement {
  const { line, start, end } = site;
  const isString = line.text[start] === '"' && endOfString(line.text, start) === end;
  return copied(isString ? { line, start: start + 1, end: end - 1 } : site);
}
