import type { SourceFile } from '../base/files';
import { nearest } from '../base/nearest';
import { continuesList } from './directives/data';
import { assign, defineFromOptions } from './directives/symbols';
import { DIRECTIVE_BY_NAME, runDirective } from './directives/table';
import { FORMS } from './instructions/forms';
import { assembleInstruction } from './instructions/instruction';
import { Abort, Mistake, misspelt, quoted } from './mistake';
import type { Pass } from './pass';
import { openSource } from './source/open';
import { atLabel, skipLabels } from './source/input';
import { Lexer } from './source/lexer';
import type { Line } from './source/line';
import { statementsOf } from './source/scrubber';
import { Unit } from './unit';

/** Assembles one file into a new unit of the pass. */
export function readUnit(pass: Pass, source: SourceFile): void {
  const unit = new Unit(pass, source.path);
  pass.units.push(unit);
  const { lines, preprocessed } = openSource(unit, source);
  if (!preprocessed) defineFromOptions(unit);
  unit.input.push(statementsOf(pass, lines), 'this file');
  for (let line = unit.input.next(); line; line = unit.input.next()) {
    try {
      readStatement(unit, line);
    } catch (thrown) {
      pass.reporter.recover(isComment(thrown, line) ? misplacedComment(pass, line) : thrown);
    }
  }
  pass.reporter.attempt(() => unit.conditions.finish());
}

/** Whether a statement failed because it is really English after a semicolon. */
function isComment(thrown: unknown, { text, start, use }: Line): boolean {
  if (!(thrown instanceof Mistake) || thrown instanceof Abort || text[start - 1] !== ';' || use) return false;
  const [, first, rest] = /^\s*([\w.]*)(.*)/s.exec(text.slice(start))!;
  if (first.startsWith('.')) return false;
  const isOperandList = rest.includes(',') && !/\w\s+\w/.test(rest);
  if (FORMS.has(first)) return !isOperandList && /\w\s+\w/.test(rest);
  return !isOperandList || nearest(first, FORMS.keys(), 1).length === 0;
}

function misplacedComment({ evidence }: Pass, line: Line): Mistake {
  const site = { line, start: line.start - 1, end: line.start };
  evidence.note('qtrvsim habit', "starts a comment with ';'", site);
  return new Mistake("';' separates statements; a comment starts with '#'", site, { replacements: ['#'] });
}

function readStatement(unit: Unit, written: Line): void {
  if (unit.conditions.skipping) return skipStatement(unit, new Lexer(written));
  const lexer = new Lexer(unit.substitutions.apply(written));
  while (atLabel(lexer)) readLabel(unit, lexer);
  if (lexer.is('end')) return;
  const { start } = lexer;
  try {
    readOperation(unit, lexer);
    lexer.expectEnd();
  } finally {
    unit.output.closeStatement(lexer.since(start));
  }
}

/** Where a condition is false, only the directives that may end it count. */
function skipStatement(unit: Unit, lexer: Lexer): void {
  skipLabels(lexer);
  const directive = DIRECTIVE_BY_NAME.get(lexer.text.toLowerCase());
  if (directive?.conditional) runDirective(unit, directive, lexer);
}

function readLabel(unit: Unit, lexer: Lexer): void {
  const { site } = lexer;
  const { reporter, evidence } = unit.pass;
  const numeric = lexer.is('number') && /^\d+\$?$/.test(lexer.text);
  if (!numeric && !lexer.is('word') && !lexer.is('string')) {
    throw new Mistake(
      `${quoted(lexer.text)} cannot be a label: a name starts with a letter, '_' or '.'`,
      site,
    );
  }
  const name = numeric ? lexer.take() : lexer.name();
  lexer.take();
  if (numeric) {
    evidence.note('not rars', 'has a numeric label', site);
    unit.symbols.defineNumericLabel(name, site);
  } else {
    reporter.attempt(() => unit.symbols.defineLabel(name, site));
  }
}

function readOperation(unit: Unit, lexer: Lexer): void {
  if (lexer.is('word') && lexer.peek() === '=') return assign(unit, lexer);
  const { text } = lexer;
  const directive = text[0] === '.' ? inAnyCase(DIRECTIVE_BY_NAME, text) : undefined;
  if (directive) return runDirective(unit, directive, lexer);
  const forms = inAnyCase(FORMS, text);
  if (unit.macros.expand(lexer, forms !== undefined)) return;
  if (forms) return assembleInstruction(unit, forms, lexer);
  if (!continuesList(unit, lexer)) throw unknown(unit, lexer);
}

function inAnyCase<T>(table: ReadonlyMap<string, T>, name: string): T | undefined {
  return table.get(name) ?? table.get(name.toLowerCase());
}

function unknown(unit: Unit, lexer: Lexer): Mistake {
  const { text, site } = lexer;
  if (!lexer.is('word')) return lexer.expected('an instruction, a directive or a label');
  if (text.startsWith('.'))
    return misspelt(`unknown directive ${quoted(text)}`, site, nearest(text, DIRECTIVE_BY_NAME.keys()));
  const isDirective = DIRECTIVE_BY_NAME.has(`.${text.toLowerCase()}`);
  const close = isDirective ? [`.${text}`] : nearest(text, [...unit.macros.names(), ...FORMS.keys()]);
  lexer.take();
  const mayBeLabel =
    (lexer.is('end') && site.start === 0) ||
    DIRECTIVE_BY_NAME.has(lexer.text) ||
    (lexer.spaced && FORMS.has(lexer.text));
  return misspelt(`unknown instruction ${quoted(text)}`, site, mayBeLabel ? [...close, `${text}:`] : close);
}
