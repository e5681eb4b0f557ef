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
import type { Line } from './source/line';
import { Scrubber, statementsOf } from './source/scrubber';
import { SymbolTable } from './symbols/table';

/** One source file while it is being assembled, with all that it includes. */
export class Unit {
  readonly input = new Input();
  readonly symbols = new SymbolTable(this);
  readonly macros = new Macros(this);
  readonly conditions = new Conditions();
  readonly substitutions: Substitutions;
  readonly expressions: ExpressionParser;
  readonly output: Output;
  readonly target: Target;
  /** By the numbers that `.file` gives them. */
  readonly sourceFiles = new Map<bigint, string>();
  /** Where the compiler ran, from `.file 0`. */
  compilationFolder = '';
  /** Reads more items for the latest data directive, whose list RARS lets run on over lines. */
  continueList?: (unit: Unit, lexer: Lexer) => void;

  constructor(
    readonly pass: Pass,
    readonly path: string,
  ) {
    this.substitutions = new Substitutions(pass);
    this.expressions = new ExpressionParser(pass.syntax, this.symbols);
    this.output = new Output(pass);
    this.target = new Target(pass);
  }

  statementsOf(lines: Iterable<Line>): Generator<Line> {
    const { syntax, reporter } = this.pass;
    return statementsOf(lines, new Scrubber(syntax.semicolon === 'comment' ? '#;' : '#', reporter));
  }

  /** Takes an expression that may be followed by others. */
  takeItem(lexer: Lexer): Expression {
    return this.expressions.parse(lexer, this.pass.syntax.signStartsItem);
  }

  /** Takes an expression whose value is needed at once. */
  takeConstant(lexer: Lexer): bigint {
    const { start } = lexer;
    const value = this.pass.constant(this.takeItem(lexer));
    if (value !== undefined) return value;
    throw new Mistake('this must be a constant whose value is known by this line', lexer.since(start));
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
