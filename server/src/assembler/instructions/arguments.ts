import { nearest } from '../../base/nearest';
import { type Register, REGISTERS } from '../../isa/registers';
import { type Expression, isReference } from '../expressions/expression';
import { atSignedItem } from '../expressions/parser';
import { Mistake, misspelt, quoted } from '../mistake';
import type { Lexer } from '../source/lexer';
import type { Site } from '../source/line';
import type { Unit } from '../unit';
import { type Relocation, RELOCATION_BY_NAME } from './relocations';

/**
 * An operand as written. A lone word is kept as it is, because only the instruction can tell whether
 * `s1` is a register or a C variable, and `rw` a fence's operand or a label.
 */
export interface Argument {
  readonly site: Site;
  readonly word?: string;
  /** Where `word` may be a register. */
  readonly register?: Register;
  /** Whether it is a register in parentheses. The offset before one is an argument of its own. */
  readonly isBase: boolean;
  /** Where there is no `word`. */
  readonly value?: Expression;
  readonly relocation?: Relocation;
}

const BASE = /\(\s*([\w$]+)\s*\)(?=\s*(?:,|$))/y;
const RELOCATION = /((?:\(\s*)*)(%\w+)/y;

export function takeArguments(unit: Unit, lexer: Lexer): Argument[] {
  const list: Argument[] = [];
  lexer.accept(',');
  if (lexer.is('end')) return list;
  do {
    const base = takeBase(unit, lexer, false);
    if (base && list.length > 0 && !list.at(-1)!.isBase) {
      unit.pass.evidence.note('not ripes', 'leaves out an offset', base.site);
    }
    const argument = base ?? takeArgument(unit, lexer);
    list.push(argument);
    if (!base && lexer.at('(') && !(lexer.spaced && argument.register))
      list.push(takeBase(unit, lexer, true)!);
  } while (unit.takeSeparator(lexer));
  return list;
}

/** Looks up a word that has turned out to be a symbol. */
export function expressionOf(unit: Unit, { value, word, site }: Argument): Expression {
  return value ?? unit.symbols.lookUp(word!, site);
}

export function notARegister(word: string, site: Site, file: Register['file']): Mistake {
  const names = [...REGISTERS].filter(([, register]) => register.file === file).map(([name]) => name);
  const bare = word.replace(/^\$/, '').replace(/^r(?=\d+$)/, 'x');
  const replacements = names.includes(bare) ? [bare] : nearest(word, names);
  if (/^\$(?:[vk][01]|at|t[7-9])$/.test(word)) {
    return new Mistake(`${quoted(word)} is a MIPS register; RISC-V has a0-a7, t0-t6 and s0-s11`, site);
  }
  return misspelt(`${quoted(word)} is not a register`, site, replacements);
}

function takeArgument(unit: Unit, lexer: Lexer): Argument {
  const { start, site, text } = lexer;
  if (lexer.is('word')) {
    const register = registerNamed(unit, text, site);
    lexer.take();
    const alone = !lexer.is('mark') || lexer.at(',') || lexer.at('(');
    if (alone || (register && (atSignedItem(lexer) || (lexer.spaced && /^[%~]/.test(lexer.text))))) {
      return { site, word: text, register, isBase: false, value: undefined, relocation: undefined };
    }
    lexer.seek(start);
  }
  const found = lexer.at('%') || lexer.at('(') ? lexer.match(RELOCATION) : undefined;
  const relocation = found && relocationNamed(found[2], lexer);
  if (lexer.is('character')) unit.pass.evidence.note('not ripes', 'uses a character constant', site);
  const value = unit.expressions.parse(lexer);
  if (found) for (const mark of found[1]) if (mark === '(') lexer.expect(')');
  if (isReference(value) && value.addend !== 0n) {
    unit.pass.evidence.note('not rars', 'adds an offset to a label', value.site);
  }
  return { site: lexer.since(start), word: undefined, register: undefined, isBase: false, value, relocation };
}

/** After an offset, parentheses can hold nothing but a register. */
function takeBase(unit: Unit, lexer: Lexer, afterOffset: boolean): Argument | undefined {
  if (!lexer.at('(')) return undefined;
  if (!afterOffset) {
    BASE.lastIndex = lexer.start;
    const name = BASE.exec(lexer.line.text)?.[1];
    if (name === undefined || !registerNamed(unit, name, lexer.site)) return undefined;
  }
  lexer.take();
  const { site } = lexer;
  const word = lexer.name('a register');
  const register = registerNamed(unit, word, site);
  if (!register) throw notARegister(word, site, 'x');
  lexer.expect(')');
  return { site, word, register, isBase: true, value: undefined, relocation: undefined };
}

/** Upper case names a register too, unless the program has given the name a meaning. */
function registerNamed(unit: Unit, word: string, site: Site): Register | undefined {
  if (word === 'fp') unit.pass.evidence.note('not ripes', 'uses fp', site);
  const register = REGISTERS.get(word);
  if (register || word.length > 4) return register;
  return unit.symbols.byName.get(word)?.value === undefined ? REGISTERS.get(word.toLowerCase()) : undefined;
}

function relocationNamed(name: string, lexer: Lexer): Relocation {
  const relocation = RELOCATION_BY_NAME.get(name.toLowerCase());
  if (relocation) return relocation;
  const site = lexer.since(lexer.previousEnd - name.length);
  throw misspelt(`unknown operator ${quoted(name)}`, site, nearest(name, RELOCATION_BY_NAME.keys()));
}
