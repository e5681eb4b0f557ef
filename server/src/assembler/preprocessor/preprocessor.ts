import type { SourceFile } from '../../base/files';
import { ExpressionParser } from '../expressions/parser';
import { LIMITS } from '../limits';
import { Conditions } from '../macros/conditions';
import { Mistake, quoted } from '../mistake';
import { tooDeep } from '../source/input';
import { Lexer } from '../source/lexer';
import { type Edit, Line, linesOf, type Site, textOf } from '../source/line';
import { Scrubber } from '../source/scrubber';
import type { Unit } from '../unit';
import { Defines, UnclosedUse } from './defines';
import { systemHeader } from './headers';
import { predefined } from './predefined';
import { directiveKeyword } from './recognise';
import { tokenize } from './tokens';

/** A macro's arguments may run over this many lines without a backslash. */
const MOST_JOINED_LINES = 100;
const HEAD = /([A-Za-z_]\w*)(?:\(([^)]*)\))?/y;
const DEFINED = /\bdefined\b\s*(?:\(\s*(\w+)\s*\)|(\w+))/g;
const CONDITION = new ExpressionParser({ precedence: 'c', octal: true }, { lookUp: () => 0n });

/** The lines of a file after the C preprocessor. */
export function preprocess(unit: Unit, source: SourceFile): Line[] {
  const preprocessor = new Preprocessor(unit);
  preprocessor.read(source, 0);
  return preprocessor.output;
}

class Preprocessor {
  readonly output: Line[] = [];
  private readonly defines: Defines;
  /** The files that have said `#pragma once`. */
  private readonly once = new Set<string>();

  constructor(private readonly unit: Unit) {
    this.defines = new Defines(unit.pass);
    for (const [name, value] of predefined(unit.pass)) {
      const line = new Line(`${name} ${value}`, 0, `-D ${name}`, 1);
      unit.pass.reporter.attempt(() => this.define(new Lexer(line)));
    }
  }

  read(source: SourceFile, depth: number): void {
    const { reporter, syntax } = this.unit.pass;
    const scrubber = new Scrubber(this.unit.pass);
    const conditions = new Conditions();
    const lines = [...linesOf(source)];
    const endifs = [/^[ \t]*#[ \t]*endif\b/m.test(source.text), /^[ \t]*#endif\b/m.test(source.text)];
    let next = 0;
    const take = (isDirective: boolean): Line => {
      const first = lines[next++];
      let rest = '';
      const continues = isDirective || !first.text.includes('#');
      while (continues && next < lines.length && lines[next - 1].text.trimEnd().endsWith('\\')) {
        rest += lines[next++].text.replace(/\\\s*$/, '');
      }
      const line = lines[next - 1] === first ? first : joined(first, first.text.lastIndexOf('\\'), rest);
      return isDirective ? scrubber.scrub(line, '') : scrubber.scrub(line);
    };

    while (next < lines.length) {
      const { text } = lines[next];
      if (/^\s*#\s*pragma\s+once\b/.test(text)) this.once.add(source.path);
      const keyword = scrubber.inComment
        ? undefined
        : directiveKeyword(text, conditions.depth > 0, (tight) => endifs[Number(tight)], syntax);
      let line = take(keyword !== undefined);
      reporter.attempt(() => {
        if (keyword) return this.directive(keyword, line, conditions, depth);
        for (let joins = 0; !conditions.skipping; joins++) {
          try {
            return void this.output.push(this.defines.expand(line));
          } catch (thrown) {
            if (!(thrown instanceof UnclosedUse) || next === lines.length || joins === MOST_JOINED_LINES)
              throw thrown;
            line = joined(line, line.text.length, ` ${take(false).text}`);
          }
        }
      });
    }
    scrubber.finish();
    reporter.attempt(() => conditions.finish());
  }

  private directive(keyword: string, line: Line, conditions: Conditions, depth: number): void {
    const lexer = new Lexer(line);
    const { start } = lexer;
    lexer.seek(line.text.indexOf(keyword) + keyword.length);
    const site = lexer.since(start);
    const isDefined = (): boolean => this.defines.byName.has(lexer.name("a macro's name"));
    const holds = (): boolean => this.holds(line.showing(line.text, lexer.start));
    if (keyword === 'if') conditions.begin(site, holds);
    else if (keyword === 'ifdef') conditions.begin(site, isDefined);
    else if (keyword === 'ifndef') conditions.begin(site, () => !isDefined());
    else if (keyword === 'elif') conditions.alternative(site, holds);
    else if (keyword === 'else') conditions.alternative(site);
    else if (keyword === 'endif') conditions.end(site);
    else if (conditions.skipping) return;
    else if (keyword === 'define') this.define(lexer);
    else if (keyword === 'undef') this.defines.byName.delete(lexer.name("a macro's name"));
    else if (keyword === 'include') this.include(lexer, depth);
    else if (keyword === 'warning') this.unit.pass.reporter.warn(textOf(line.site), line.site);
    else throw new Mistake(textOf(line.site), line.site);
  }

  private define(lexer: Lexer): void {
    const { line, start } = lexer;
    const [head, name, list] = lexer.match(HEAD) ?? [];
    if (head === undefined) throw lexer.expected("a macro's name");
    const written = list?.trim() ? list.split(',').map((parameter) => parameter.trim()) : [];
    const define = {
      name,
      definition: { line, start, end: start + name.length },
      parameters:
        list === undefined ? undefined : written.map((one) => one.replace(/\s*\.\.\.$/, '') || '__VA_ARGS__'),
      variadic: written.at(-1)?.endsWith('...') ?? false,
      body: tokenize(line.text, start + head.length),
    };
    this.defines.byName.set(name, define);
    if (!/^(?:-D |<)/.test(line.file)) {
      this.unit.pass.occurrences?.macro(define, define.definition, list === undefined ? 'constant' : 'macro');
    }
  }

  private include(lexer: Lexer, depth: number): void {
    const { includes, budget } = this.unit.pass;
    const site: Site = lexer.rest();
    const rest = site.line.showing(site.line.text, site.start);
    const written = /^["<]/.test(textOf(site)) ? textOf(site) : textOf(this.defines.expand(rest).site);
    const name = /^["<]([^">]*)[">]/.exec(written)?.[1];
    if (name === undefined) throw new Mistake('expected "file" or <file>', site);
    const source = includes.source(name, site, this.unit.path, systemHeader(name));
    if (this.once.has(source.path)) return;
    if (depth === LIMITS.nesting) throw tooDeep(`the file ${quoted(name)}`, site);
    budget.spendFile(source, site);
    this.read(source, depth + 1);
  }

  private holds(line: Line): boolean {
    const edits: Edit[] = [...line.text.matchAll(DEFINED)].map(({ 0: all, 1: inner, 2: bare, index }) => ({
      start: index,
      end: index + all.length,
      text: this.defines.byName.has(inner ?? bare) ? '1' : '0',
    }));
    const lexer = new Lexer(this.defines.expand(line.edited(edits)));
    const value = CONDITION.parse(lexer);
    lexer.expectEnd();
    return value !== 0n;
  }
}

/** Errors in the added text point at the end of the first line. */
function joined(line: Line, from: number, text: string): Line {
  return line.edited([{ start: from, end: line.text.length, text }]);
}
