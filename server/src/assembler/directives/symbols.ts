import { REGISTERS } from '../../isa/registers';
import { isReference } from '../expressions/expression';
import { Mistake, quoted } from '../mistake';
import { BLANK } from '../sections/kinds';
import { align, fill } from '../sections/padding';
import { Lexer } from '../source/lexer';
import { Line, type Site, textOf } from '../source/line';
import type { Unit } from '../unit';
import { directives, GNU, ignore, NOT_RARS, NOT_RIPES, type Run } from './directive';
import { org } from './padding';

/** QtRvSim's courses kept these from MIPS, and it ignores them. */
const MIPS_SETTINGS = /(?:no)?(?:reorder|at|macro)\s*$/y;
const PLAIN_CONSTANT = /^(?:[-+]?(?:0x[\da-f]+|\d+)|'\\?.')$/i;

// prettier-ignore
export const SYMBOL_DIRECTIVES = directives({ clues: GNU }, [
  ['.globl .global', 'name, ...', 'Lets other files use these symbols', binder('global'), []],
  ['.weak', 'name, ...', "Like .globl, but another file's definition wins, and none at all gives 0", binder('weak')],
  ['.local', 'name, ...', 'Keeps these symbols to this file', binder('local')],
  ['.extern', 'name [, size]', 'Declares a symbol of another file; with a size, reserves that many bytes for it', external, NOT_RIPES],
  ['.hidden .internal .protected', 'name, ...', 'Sets visibility, which matters only to shared libraries', ignore],
  ['.equ', 'name, value', 'Gives a name to a value', setter(true), NOT_RARS],
  ['.set', 'name, value', 'Gives a name to a value, which may be changed later', setter(true), NOT_RIPES],
  ['.equiv .weakref', 'name, value', 'Gives a name to a value; it is an error if the name has one', setter(false), NOT_RIPES],
  ['.eqv', 'name, text', 'Makes a name stand for a value, a register or any other text', equivalent, NOT_RIPES],
  ['.regequ', 'name, register', 'Gives a register another name', setter(true), ['venus']],
  ['.comm .common', 'name, size [, alignment]', 'Reserves zeroed bytes that all files share', (unit, lexer) => reserve(unit, lexer, false)],
  ['.lcomm', 'name, size', 'Reserves zeroed bytes for this file', (unit, lexer) => reserve(unit, lexer, true)],
  ['.type', 'name, @function|@object', 'Says whether a symbol is code or data', type],
  ['.size', 'name, size', 'Says how many bytes a function or object takes', size],
]);

/** `name = value`, or `name == value`, which is `.eqv`. */
export function assign(unit: Unit, lexer: Lexer): void {
  const { site } = lexer;
  const name = lexer.take();
  const isFormula = lexer.take() === '==';
  unit.pass.evidence.note('not ripes', "defines a symbol with '='", site);
  if (name === '.') org(unit, lexer);
  else if (isFormula) defineFormula(unit, lexer, name, site);
  else define(unit, lexer, name, site, true);
}

/** Without the preprocessor, `-D NAME=VALUE` defines a symbol. */
export function defineFromOptions(unit: Unit): void {
  for (const [name, value] of Object.entries(unit.pass.options.defines ?? {})) {
    const line = new Line(value || '1', 0, `-D ${name}`, 1);
    unit.pass.reporter.attempt(() => {
      const lexer = new Lexer(line);
      define(unit, lexer, name, line.site, true);
      lexer.expectEnd();
    });
  }
}

function binder(binding: 'global' | 'weak' | 'local'): Run {
  return (unit, lexer) => {
    do {
      const symbol = unit.symbols.take(lexer);
      if (symbol.binding !== 'weak' || binding === 'local') symbol.binding = binding;
    } while (unit.takeSeparator(lexer));
  };
}

function setter(mayRedefine: boolean): Run {
  return (unit, lexer) => {
    const { site } = lexer;
    if (lexer.match(MIPS_SETTINGS))
      return unit.pass.evidence.note('qtrvsim habit', `uses .set ${textOf(site)}`, site);
    const name = lexer.name("a symbol's name");
    if (!unit.takeSeparator(lexer)) throw lexer.expected('a value');
    define(unit, lexer, name, site, mayRedefine);
  };
}

function define(unit: Unit, lexer: Lexer, name: string, site: Site, mayRedefine: boolean): void {
  const { symbols, substitutions, expressions, pass } = unit;
  if (REGISTERS.has(lexer.text) && lexer.peek() === '' && !symbols.byName.has(lexer.text)) {
    return substitutions.define(name, site, lexer.take());
  }
  const value = expressions.parse(lexer);
  if (
    typeof value === 'object' &&
    !isReference(value) &&
    isReference(value.left) &&
    value.left.symbol.name === '.'
  ) {
    pass.evidence.note('gnu', "subtracts a label from '.'", site);
  }
  symbols.assign(name, site, value, mayRedefine);
}

function equivalent(unit: Unit, lexer: Lexer): void {
  const { site, line } = lexer;
  const name = lexer.name();
  const hasComma = lexer.accept(',');
  if (!hasComma) unit.pass.evidence.note('rars', 'uses .eqv without a comma', site);
  if (lexer.is('end')) throw lexer.expected('what the name stands for');
  const { start } = lexer;
  const text = line.text.slice(start).trimEnd();
  if (PLAIN_CONSTANT.test(text)) return define(unit, lexer, name, site, !hasComma);
  const isValue =
    hasComma && unit.pass.syntax.eqv === 'value' && !REGISTERS.has(text) && !/^"|^\d+\.\d/.test(text);
  if (isValue) defineFormula(unit, lexer, name, site);
  else unit.substitutions.define(name, site, textOf(lexer.rest()));
}

function defineFormula(unit: Unit, lexer: Lexer, name: string, site: Site): void {
  const [value, formula] = unit.take(lexer);
  unit.symbols.assign(name, site, value, false).formula = formula;
}

function external(unit: Unit, lexer: Lexer): void {
  const { start } = lexer;
  unit.symbols.take(lexer);
  lexer.accept(',');
  if (!lexer.is('number')) return void lexer.rest();
  unit.pass.evidence.note('rars', 'gives .extern a size', lexer.site);
  lexer.seek(start);
  reserve(unit, lexer, false);
}

function reserve(unit: Unit, lexer: Lexer, isLocal: boolean): void {
  const { output, symbols } = unit;
  const { site } = lexer;
  const symbol = unit.symbols.take(lexer);
  if (!unit.takeSeparator(lexer)) throw lexer.expected('a size');
  const bytes = unit.takeNumber(lexer, 'the size', 0, Number.MAX_SAFE_INTEGER);
  const natural = isLocal
    ? Math.min(2 ** Math.floor(Math.log2(bytes || 1)), 8)
    : Math.min(2 ** Math.ceil(Math.log2(bytes || 1)), 16);
  const { start } = lexer;
  const boundary = (lexer.accept(',') && unit.takeNumber(lexer, 'the alignment', 0, 2 ** 30)) || natural;
  if (boundary & (boundary - 1))
    throw new Mistake('the alignment must be a power of two', lexer.since(start));
  if (symbol.binding === 'common') return;

  const shared = !isLocal && symbol.binding !== 'local';
  // GNU as puts a file's own after all else that the file has in .bss.
  output.within(output.named(shared ? 'COMMON' : '.bss', BLANK), shared ? 0 : 1, (section) => {
    align(section, { boundary }, site);
    symbols.defineLabel(symbol.name, site);
    fill(section, bytes, Uint8Array.of(0), site);
  });
  if (shared) symbol.binding = 'common';
  symbol.type = 'object';
  symbol.size = BigInt(bytes);
}

function type(unit: Unit, lexer: Lexer): void {
  const symbol = unit.symbols.take(lexer);
  lexer.accept(',');
  const site = lexer.rest();
  const written = textOf(site).toLowerCase();
  if (/func/.test(written)) symbol.type = 'function';
  else if (/object|tls|common/.test(written)) symbol.type = 'object';
  else if (!/notype/.test(written))
    throw new Mistake(`expected @function or @object, found ${quoted(written)}`, site);
}

function size(unit: Unit, lexer: Lexer): void {
  const symbol = unit.symbols.take(lexer);
  lexer.expect(',');
  symbol.size = unit.expressions.parse(lexer);
}
