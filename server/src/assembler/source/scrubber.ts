import { Mistake } from '../mistake';
import type { Pass } from '../pass';
import { endOfCharacter, endOfString } from './lexer';
import type { Line, Site } from './line';
import { lookalike, lookalikeMistake } from './lookalikes';

const NEEDS_SCRUBBING = /[^\t !$-&(-.0-:<-~]/;
const NONE: readonly number[] = [];

/** Takes comments and odd characters out of consecutive lines, without moving what is left. */
export class Scrubber {
  /** Where the semicolons between statements are, in the line last scrubbed. */
  separators = NONE;
  private openComment?: Site;
  private text = '';

  constructor(private readonly pass: Pass) {}

  get inComment(): boolean {
    return this.openComment !== undefined;
  }

  /** `commentMarks` start a comment to the end of the line, as does `//`. */
  scrub(line: Line, commentMarks = this.pass.syntax.semicolon === 'comment' ? '#;' : '#'): Line {
    this.separators = NONE;
    if (!this.openComment && !NEEDS_SCRUBBING.test(line.text)) return line;
    const separators: number[] = [];
    const { text } = line;
    this.text = '';
    let end = text.length;
    for (let i = this.openComment ? this.skipComment(line, line.start, line.start) : line.start; i < end;) {
      const character =
        text[i] > '~' || text[i] < '\t' || text[i] === '\u001a' ? this.mend(line, i) : text[i];
      if (commentMarks.includes(character) || (character === '/' && text[i + 1] === '/')) end = i;
      else if (character === '/' && text[i + 1] === '*') i = this.skipComment(line, i, i + 2);
      else if (character === '"' || character === "'") i = this.skipQuoted(line, i, character);
      else if (character === ';') separators.push(i++);
      else i++;
    }
    this.separators = separators;
    return line.showing((this.text + text.slice(this.text.length)).slice(0, end));
  }

  /** At the end of the file. */
  finish(): void {
    const { openComment, pass } = this;
    if (openComment) pass.reporter.error(new Mistake("this comment has no closing '*/'", openComment));
  }

  /** Replacements go from left to right, and `this.text` holds the line up to the latest. */
  private replace(line: Line, index: number, text: string): void {
    this.text += line.text.slice(this.text.length, index) + text;
  }

  private skipComment(line: Line, start: number, inside: number): number {
    const close = line.text.indexOf('*/', inside);
    const end = close < 0 ? line.text.length : close + 2;
    this.openComment = close < 0 ? (this.openComment ?? { line, start, end: inside }) : undefined;
    this.replace(line, start, ' '.repeat(end - start));
    return end;
  }

  /** Quotes are left to `skipQuoted`, so that one fix mends both of a pair. */
  private mend(line: Line, index: number): string {
    const { ascii, name } = lookalike(line.text[index]) ?? {};
    if (ascii === undefined || ascii === '"' || ascii === "'") return ascii ?? line.text[index];
    const site = { line, start: index, end: index + 1 };
    if (name) this.pass.reporter.error(lookalikeMistake(site, index, ascii));
    this.replace(line, index, ascii);
    return ascii;
  }

  private skipQuoted(line: Line, start: number, quote: string): number {
    const { text } = line;
    if (text[start] === quote) {
      const end = quote === '"' ? endOfString(text, start) : endOfCharacter(text, start);
      if (quote === '"' ? end >= 0 : !isCurly(text[end], quote)) return end;
    }
    let close = start + 1;
    while (close < text.length && text[close] !== quote && !isCurly(text[close], quote)) {
      close += text[close] === '\\' ? 2 : 1;
    }
    if (close >= text.length && text[start] === quote) return text.length;
    const closed = close < text.length;
    const mended = closed ? quote + text.slice(start + 1, close) + quote : quote;
    const site = { line, start, end: start + mended.length };
    const odd = text[start] === quote ? close : start;
    if (text[odd] !== quote) this.pass.reporter.error(lookalikeMistake(site, odd, mended));
    this.replace(line, start, mended);
    return closed ? site.end : text.length;
  }
}

function isCurly(character: string | undefined, quote: string): boolean {
  return character !== undefined && character > '~' && lookalike(character)?.ascii === quote;
}

/** Cuts lines into statements. Some may be blank. */
export function* statementsOf(pass: Pass, lines: Iterable<Line>): Generator<Line> {
  const scrubber = new Scrubber(pass);
  for (const raw of lines) {
    const line = scrubber.scrub(raw);
    let { start } = line;
    for (const end of scrubber.separators) {
      yield line.showing(line.text.slice(0, end), start);
      start = end + 1;
    }
    yield start === line.start ? line : line.showing(line.text, start);
  }
  scrubber.finish();
}
