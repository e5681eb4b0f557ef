import type { Facts } from '../timeline/trigger';
import { BINARY, UNARY } from './operators';
import { namesIn, parseExpression, type Expression } from './syntax';
import { constant, integerOf, isTrue, type Place, type Value } from './value';

/** What the names in an expression stand for. Both look-ups throw an InputError for an unknown name. */
export interface Scope {
  readonly xlen: number;
  place(name: string): Place;
  indexed(name: string): (index: bigint) => Place;
}

/** The place that an expression names, or else its value as a constant. */
export function evaluate(text: string, scope: Scope): Place {
  return placeOf(parseExpression(text), scope, {});
}

/** Checks an expression now, to evaluate it often. `known` are the names that the facts will give. */
export function compile(text: string, scope: Scope, known: readonly string[] = []): (facts: Facts) => Place {
  const expression = parseExpression(text);
  for (const { kind, name } of namesIn(expression)) {
    if (kind === 'index') scope.indexed(name);
    else if (!known.includes(name)) scope.place(name);
  }
  return (facts) => placeOf(expression, scope, facts);
}

function placeOf(expression: Expression, scope: Scope, facts: Facts): Place {
  const valueOf = (operand: Expression): Value => placeOf(operand, scope, facts).read();
  switch (expression.kind) {
    case 'literal':
      return constant(expression.value);
    case 'name': {
      if (!Object.hasOwn(facts, expression.name)) return scope.place(expression.name);
      const fact = facts[expression.name];
      return constant(typeof fact === 'number' ? BigInt(fact) : fact);
    }
    case 'index':
      return scope.indexed(expression.name)(integerOf(valueOf(expression.index)));
    case 'unary':
      return constant(UNARY[expression.operator](valueOf(expression.operand)));
    case 'binary': {
      const { operator } = expression;
      const left = valueOf(expression.left);
      const isDecided = operator === '||' ? isTrue(left) : operator === '&&' && !isTrue(left);
      return constant(BINARY[operator].apply(left, isDecided ? left : valueOf(expression.right), scope.xlen));
    }
  }
}
