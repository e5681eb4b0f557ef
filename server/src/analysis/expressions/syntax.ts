import { parseInteger } from '../options/values';
import { InputError } from '../../base/problem';
import { BINARY, UNARY, type BinaryOperator, type UnaryOperator } from './operators';
import type { Value } from './value';

export type Expression =
  | { readonly kind: 'literal'; readonly value: Value }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'index'; readonly name: string; readonly index: Expression }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    };

/** This also bounds how deeply an expression nests. */
const MAX_TOKENS = 1000;
const TOKEN = /\s*(\d+(?:\.\d*)?e[-+]\d+|[\p{L}\d_.$@]+|"[^"]*"|'[^']*'|<<|>>>?|[<>=!]=|&&|\|\||\S)/guy;
const NAME = /^[\p{L}_.$]/u;
const FLOAT = /^\d+(\.\d*)?(e[-+]?\d+)?$/i;

/** Reads C's operators, with `name[index]`, and `*address`, `[address]` or `8(sp)` for a word of memory. */
export function parseExpression(text: string): Expression {
  const tokens = Array.from(text.matchAll(TOKEN), ([, token]) => token);
  if (tokens.length > MAX_TOKENS) throw new InputError('the expression is too long');
  return new Parser(tokens).whole();
}

/** The two sides of `place = value`, if the text is that. */
export function splitAssignment(text: string): [string, string] | undefined {
  const match = /^([^="']*[^=!<>"'])=(?!=)(.*)$/s.exec(text);
  return match ? [match[1], match[2]] : undefined;
}

/** The names in an expression, so that a wrong one can be reported before it is evaluated. */
export function namesIn(expression: Expression): Extract<Expression, { name: string }>[] {
  switch (expression.kind) {
    case 'literal':
      return [];
    case 'name':
      return [expression];
    case 'index':
      return [expression, ...namesIn(expression.index)];
    case 'unary':
      return namesIn(expression.operand);
    case 'binary':
      return [...namesIn(expression.left), ...namesIn(expression.right)];
  }
}

class Parser {
  private at = 0;

  constructor(private readonly tokens: readonly string[]) {}

  whole(): Expression {
    const expression = this.binary(0);
    const rest = this.tokens.at(this.at);
    if (rest === '=') throw new InputError("unexpected '='; to compare, write '=='");
    if (rest !== undefined) throw new InputError(`unexpected '${rest}'`);
    return expression;
  }

  private binary(above: number): Expression {
    let left = this.operand();
    for (;;) {
      const operator = this.tokens[this.at] as BinaryOperator;
      if (!Object.hasOwn(BINARY, operator) || BINARY[operator].precedence <= above) return left;
      this.at++;
      left = { kind: 'binary', operator, left, right: this.binary(BINARY[operator].precedence) };
    }
  }

  private operand(): Expression {
    const token = this.tokens.at(this.at++);
    if (token === undefined) throw new InputError('a value is missing');
    if (token === '(') return this.closedBy(')');
    if (token === '[') return wordAt(this.closedBy(']'));
    if (token === '*') return wordAt(this.operand());
    if (token === '-' && /^\d/.test(this.tokens[this.at] ?? ''))
      return this.number(`-${this.tokens[this.at++]}`);
    if (Object.hasOwn(UNARY, token)) {
      return { kind: 'unary', operator: token as UnaryOperator, operand: this.operand() };
    }
    if (/^\d/.test(token)) return this.number(token);
    if (/^["']./s.test(token)) return { kind: 'literal', value: quoted(token) };
    if (!NAME.test(token)) throw new InputError(`unexpected '${token}'`);
    return this.take('[')
      ? { kind: 'index', name: token, index: this.closedBy(']') }
      : { kind: 'name', name: token };
  }

  private number(text: string): Expression {
    const integer = parseInteger(text);
    if (integer === undefined && !FLOAT.test(text.replace('-', ''))) {
      throw new InputError(`'${text}' is not a number`);
    }
    if (integer !== undefined && (integer >= 1n << 64n || integer < -(1n << 63n))) {
      throw new InputError(`${text} does not fit in 64 bits`);
    }
    const left: Expression = {
      kind: 'literal',
      value: integer === undefined ? Number(text) : BigInt.asIntN(64, integer),
    };
    return this.take('(') ? wordAt({ kind: 'binary', operator: '+', left, right: this.closedBy(')') }) : left;
  }

  private closedBy(bracket: string): Expression {
    const inner = this.binary(0);
    if (!this.take(bracket)) throw new InputError(`'${bracket}' is missing`);
    return inner;
  }

  private take(token: string): boolean {
    const found = this.tokens[this.at] === token;
    if (found) this.at++;
    return found;
  }
}

function wordAt(index: Expression): Expression {
  return { kind: 'index', name: '$word', index };
}

/** One character in single quotes is its code. */
function quoted(token: string): Value {
  const escapes: Record<string, string> = { n: '\n', t: '\t', r: '\r', 0: '\0' };
  const text = token.slice(1, -1).replace(/\\(.)/g, (_, letter: string) => escapes[letter] ?? letter);
  return token.startsWith("'") && text.length === 1 ? BigInt(text.charCodeAt(0)) : text;
}
