import { LIMITS } from '../limits';
import { Mistake, quoted } from '../mistake';
import type { Pass } from '../pass';
import type { Lexer } from '../source/lexer';
import { characterCode } from '../source/strings';
import type { SymbolTable } from '../symbols/table';
import { combine, type Expression, tooComplex } from './expression';
import { type Operator, OPERATORS, type Precedence, PREFIXES, usuallyComesFirst } from './operators';

export interface Notation {
  readonly precedence: Precedence;
  /** Whether a leading zero means octal. */
  readonly octal: boolean;
}

export const NUMERIC_REFERENCE = /^\d+[fb$]$/;
const INTEGER = /^(0x[\da-f]+|0b[01]+|\d+)(?:u?l{0,2}|l{1,2}u)$/i;
/** The commonest literal, which needs none of the checks. */
const SMALL_DECIMAL = /^(?:0|[1-9]\d{0,8})$/;
const LONGEST_LITERAL = 200;

export class ExpressionParser {
  private readonly operators: ReadonlyMap<string, Operator>;
  private depth = 0;

  constructor(
    private readonly notation: Notation,
    private readonly scope: Pick<SymbolTable, 'lookUp'>,
    /** Takes warnings and signs of a dialect. */
    private readonly pass?: Pass,
  ) {
    this.operators = OPERATORS[notation.precedence];
  }

  /** With `signStartsItem`, as in a list without commas, `1 -2` is two items and only the first is read. */
  parse(lexer: Lexer, signStartsItem = false): Expression {
    const value = this.binary(lexer, 0, signStartsItem);
    if (this.notation.precedence !== 'c' || typeof value !== 'bigint' || !lexer.accept('?')) return value;
    const ifTrue = this.parseInner(lexer);
    lexer.expect(':');
    const ifFalse = this.parseInner(lexer);
    return value === 0n ? ifFalse : ifTrue;
  }

  /** Reads one level down, as inside parentheses or the formula that a name stands for. */
  parseInner(lexer: Lexer): Expression {
    return this.nested(lexer, () => this.parse(lexer));
  }

  /** Takes an integer of any size. */
  literal(lexer: Lexer): bigint {
    const { text } = lexer;
    let digits = text.length > LONGEST_LITERAL ? undefined : INTEGER.exec(text)?.[1];
    if (digits && this.notation.octal && digits[0] === '0' && digits[1] <= '9') {
      if (/[89]/.test(digits)) {
        throw new Mistake(`${quoted(text)} starts with 0, which makes it octal`, lexer.site, {
          replacements: [digits.replace(/^0+/, '')],
        });
      }
      digits = `0o${digits}`;
    }
    if (!digits) throw new Mistake(`${quoted(text)} is not an integer`, lexer.site);
    lexer.take();
    return BigInt(digits);
  }

  /** `before` is the operator whose right side this is. */
  private binary(lexer: Lexer, lowestRank: number, signStartsItem: boolean, before?: Operator): Expression {
    const { start } = lexer;
    let left = this.operand(lexer);
    while (lexer.is('mark')) {
      const operator = this.operators.get(lexer.text);
      if (!operator || operator.rank < lowestRank || (signStartsItem && atSignedItem(lexer))) break;
      const mayStartItem = atSignedItem(lexer);
      const goesBackwards = this.notation.precedence === 'none';
      if (goesBackwards && before && usuallyComesFirst(before, operator)) {
        const order = `Ripes works out this '${operator.mark}' before the '${before.mark}' on its left`;
        this.pass?.reporter.warn(`${order}; add parentheses to say which you mean`, lexer.site);
      }
      lexer.take();
      const rank = goesBackwards ? operator.rank : operator.rank + 1;
      const right = this.nested(lexer, () => this.binary(lexer, rank, signStartsItem, operator));
      const site = lexer.since(start);
      if (typeof left === 'bigint' && !mayStartItem)
        this.pass?.evidence.note('not rars', 'has arithmetic in an operand', site);
      left = combine(left, operator, right, site);
    }
    return left;
  }

  private operand(lexer: Lexer): Expression {
    const { start } = lexer;
    if (lexer.is('number')) return this.number(lexer);
    if (lexer.is('character')) return BigInt(characterCode(lexer.take()));
    if (lexer.is('word') || lexer.is('string')) {
      const value = this.scope.lookUp(lexer.name(), lexer.since(start));
      // Everything is linked statically, so a call through the PLT is a plain call.
      if (lexer.at('@')) lexer.match(/@plt\b/iy);
      return value;
    }
    if (lexer.at('(') || lexer.at('[')) {
      const close = lexer.take() === '(' ? ')' : ']';
      const inner = this.parseInner(lexer);
      lexer.expect(close);
      return inner;
    }
    const prefix = PREFIXES.get(lexer.text);
    if (!prefix) throw lexer.expected('a number or a symbol');
    lexer.take();
    const operand = this.nested(lexer, () => this.operand(lexer));
    return combine(prefix[0], prefix[1], operand, lexer.since(start));
  }

  private number(lexer: Lexer): Expression {
    const { text, start } = lexer;
    if (SMALL_DECIMAL.test(text)) return BigInt(Number(lexer.take()));
    if (NUMERIC_REFERENCE.test(text)) return this.scope.lookUp(lexer.take(), lexer.since(start));
    if (text[1] === 'b') this.pass?.evidence.note('not rars', 'has a binary number', lexer.site);
    const value = this.literal(lexer);
    if (value >> 64n) throw new Mistake(`${quoted(text)} does not fit in 64 bits`, lexer.since(start));
    return BigInt.asIntN(64, value);
  }

  private nested(lexer: Lexer, read: () => Expression): Expression {
    if (this.depth >= LIMITS.expressionDepth) throw tooComplex(lexer.site);
    this.depth++;
    try {
      return read();
    } finally {
      this.depth--;
    }
  }
}

/** Whether the token is a sign with a space before it and none after. */
export function atSignedItem(lexer: Lexer): boolean {
  return lexer.spaced && (lexer.at('-') || lexer.at('+')) && lexer.line.text[lexer.end] > ' ';
}
