import type { Expression } from './expressions/expression';
import { ExpressionParser } from './expressions/parser';
import { Target } from './instructions/target';
import { Conditions } from './macros/conditions';
import { Macros } from './macros/macros';
import { Substitutions } from './macros/substitutions';
import { Mistake } from './mistake';
import type { Pass } from './pass';
import { Output } from './sections/output';
import { Input } from './source/input';
import type { Lexer } from './source/lexer';
import type { Site } from './source/line';
import { SymbolTable } from './symbols/table';

/** One source file while it is being assembled, with all that it includes. */
export class Unit {
  readonly input = new Input();
  readonly symbols = new SymbolTable(this);
  readonly macros = new Macros(this);
  readonly conditions = new Conditions();
  readonly substitutions = new Substitutions(this.pass);
  readonly expressions = new ExpressionParser(this.pass.syntax, this.symbols, this.pass);
  readonly output = new Output(this.pass);
  readonly target = new Target(this.pass);
  /** By the numbers that `.file` gives them. */
  readonly sourceFiles = new Map<bigint, string>();
  /** Where the compiler ran, from `.file 0`. */
  compilationFolder = '';
  /** Reads more items for the latest data directive, whose list RARS lets run on over lines. */
  continueList?: (unit: Unit, lexer: Lexer) => void;

  constructor(
    readonly pass: Pass,
    readonly path: string,
  ) {}

  /** Takes an expression, with where it stands. As an `item`, it may be followed by others. */
  take(lexer: Lexer, place?: 'item'): [Expression, Site] {
    const { start } = lexer;
    const signStartsItem = place === 'item' && this.pass.syntax.signStartsItem;
    return [this.expressions.parse(lexer, signStartsItem), lexer.since(start)];
  }

  /** Takes an expression whose value is needed at once. */
  takeConstant(lexer: Lexer): bigint {
    return this.known(...this.take(lexer, 'item'));
  }

  known(expression: Expression, site: Site): bigint {
    const value = this.pass.constant(expression);
    if (value !== undefined) return value;
    throw new Mistake('this must be a constant whose value is known by this line', site);
  }

  /** Takes a constant that is `what`, such as "a size". */
  takeNumber(lexer: Lexer, what: string, min: number, max: number): number {
    const { start } = lexer;
    const value = this.takeConstant(lexer);
    if (value >= min && value <= max) return Number(value);
    throw new Mistake(`${what} must be between ${min} and ${max}, not ${value}`, lexer.since(start));
  }

  /** Takes the comma before another operand, which most dialects may leave out. False at the end. */
  takeSeparator(lexer: Lexer): boolean {
    if (lexer.accept(',')) return !lexer.is('end');
    if (lexer.is('end')) return false;
    if (!lexer.spaced) lexer.expectEnd();
    this.pass.evidence.note('no commas', 'leaves out a comma', lexer.site);
    return true;
  }
}
