import { Mistake, quoted } from '../mistake';
import type { Line, Site } from './line';

/** A number is any run of letters and digits that starts with a digit, so `1f` and `0x1p` are too. */
type TokenKind = 'word' | 'number' | 'string' | 'character' | 'mark' | 'end';

const PAIRS = new Set(['<<', '>>', '<=', '>=', '==', '!=', '<>', '&&', '||']);
const IN_WORD = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w.$]/.test(String.fromCharCode(code))),
);
const [SPACE, QUOTE, APOSTROPHE, BACKSLASH, ZERO, NINE] = [...' "\'\\09'].map((mark) => mark.charCodeAt(0));

/**
 * Reads one statement a token at a time. The current token is in the lexer's own fields rather than in an
 * object, since a large file has a million of them.
 */
export class Lexer {
  kind: TokenKind = 'end';
  text = '';
  start = 0;
  end = 0;
  /** Where the token before this one ended. */
  previousEnd = 0;

  constructor(readonly line: Line) {
    this.seek(line.start);
  }

  /** Whether white space precedes the token. */
  get spaced(): boolean {
    return this.start > this.previousEnd;
  }

  get site(): Site {
    return { line: this.line, start: this.start, end: this.end };
  }

  /** From `start` to the end of the last token taken. */
  since(start: number): Site {
    return { line: this.line, start, end: Math.max(start, this.previousEnd) };
  }

  is(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  /** Whether the token is this mark or word. */
  at(text: string): boolean {
    return this.text === text;
  }

  /** Returns the token's text and moves on. */
  take(): string {
    const { text } = this;
    this.seek(this.end);
    return text;
  }

  accept(text: string): boolean {
    if (this.text !== text) return false;
    this.seek(this.end);
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`'${text}'`);
  }

  expectEnd(): void {
    if (this.kind !== 'end') throw new Mistake(`unexpected ${this.describe()}`, this.site);
  }

  /** Takes a symbol's name, which may be in double quotes. */
  name(what = 'a name'): string {
    if (this.kind === 'string' && this.text.length > 2) return this.take().slice(1, -1);
    if (this.kind !== 'word') throw this.expected(what);
    return this.take();
  }

  /** Takes text as it stands, if the sticky pattern matches at the token's start. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.start;
    const found = pattern.exec(this.line.text);
    if (found) this.seek(pattern.lastIndex);
    return found ?? undefined;
  }

  /** Takes all that is left. */
  rest(): Site {
    const { line, start } = this;
    const end = start + line.text.slice(start).trimEnd().length;
    this.seek(end);
    return { line, start, end };
  }

  /** The first character after the token, other than white space. */
  peek(): string {
    const { text } = this.line;
    let next = this.end;
    while (next < text.length && text.charCodeAt(next) <= SPACE) next++;
    return next < text.length ? text[next] : '';
  }

  expected(what: string): Mistake {
    if (this.kind !== 'end') return new Mistake(`expected ${what}, found ${this.describe()}`, this.site);
    const { line, previousEnd: end } = this;
    return new Mistake(`expected ${what} after this`, { line, start: Math.max(end - 1, line.start), end });
  }

  /** Makes the token at or after `position` the current one. */
  seek(position: number): void {
    const { text } = this.line;
    const { length } = text;
    let start = position;
    while (start < length && isSpace(text.charCodeAt(start))) start++;
    let end = start + 1;
    const first = start < length ? text.charCodeAt(start) : -1;
    if (first < 0) {
      this.kind = 'end';
      end = start;
    } else if (isWordCode(first)) {
      this.kind = first >= ZERO && first <= NINE ? 'number' : 'word';
      while (end < length && isWordCode(text.charCodeAt(end))) end++;
    } else if (first === QUOTE) {
      end = endOfString(text, start);
      this.kind = end < 0 ? 'mark' : 'string';
      if (end < 0) end = length;
    } else if (first === APOSTROPHE && end < length) {
      this.kind = 'character';
      end = endOfCharacter(text, start);
    } else {
      this.kind = 'mark';
      if (end < length && !isWordCode(text.charCodeAt(end)) && PAIRS.has(text.slice(start, end + 1))) end++;
    }
    this.previousEnd = position;
    this.start = start;
    this.end = end;
    this.text = text.slice(start, end);
  }

  private describe(): string {
    if (this.kind === 'mark' && this.text.startsWith('"')) return 'a string with no closing quote';
    const code = this.text.charCodeAt(0);
    return code < SPACE || code === 0x7f ? `a control character (code ${code})` : quoted(this.text);
  }
}

/** Letters beyond ASCII may be in names, as in GNU as. */
export function isWordCode(code: number): boolean {
  return code >= 128 || IN_WORD[code] === 1;
}

function isSpace(code: number): boolean {
  return code === SPACE || (code >= 9 && code <= 13);
}

/** Just past the closing quote, or -1 if there is none. */
export function endOfString(text: string, start: number): number {
  for (let i = start + 1; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === QUOTE) return i + 1;
    if (code === BACKSLASH) i++;
  }
  return -1;
}

const CHARACTER = /'(?:\\(?:[0-7]{2,3}'|x[\da-f]{1,2}'|u[\da-f]{4}'|.'?)|.'?)?/isuy;

/** Just past a character constant, whose closing quote is optional in GNU as. */
export function endOfCharacter(text: string, start: number): number {
  CHARACTER.lastIndex = start;
  CHARACTER.test(text);
  return CHARACTER.lastIndex;
}
