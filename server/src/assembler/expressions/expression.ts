import { LIMITS } from '../limits';
import { Mistake } from '../mistake';
import type { Site } from '../source/line';
import type { AsmSymbol } from '../symbols/symbol';
import { MINUS, type Operator, PLUS } from './operators';

/** Constants are folded as they are read, so anything else involves a symbol. */
export type Expression = bigint | Reference | Operation;

export interface Reference {
  readonly symbol: AsmSymbol;
  readonly addend: bigint;
  /** Of the name. */
  readonly site: Site;
}

export interface Operation {
  readonly operator: Operator;
  readonly left: Expression;
  readonly right: Expression;
  readonly site: Site;
  readonly depth: number;
}

export function isReference(expression: Expression | undefined): expression is Reference {
  return typeof expression === 'object' && 'symbol' in expression;
}

export function referenceTo(symbol: AsmSymbol, site: Site): Reference {
  return { symbol, addend: 0n, site };
}

export function combine(left: Expression, operator: Operator, right: Expression, site: Site): Expression {
  if (typeof left === 'bigint' && typeof right === 'bigint') return calculate(left, operator, right, site);
  const adds = operator.mark === PLUS.mark;
  if (isReference(left) && typeof right === 'bigint' && (adds || operator.mark === MINUS.mark)) {
    return { symbol: left.symbol, addend: calculate(left.addend, operator, right, site), site: left.site };
  }
  if (adds && typeof left === 'bigint' && isReference(right)) return combine(right, operator, left, site);
  const depth = 1 + Math.max(depthOf(left), depthOf(right));
  if (depth > LIMITS.expressionDepth) throw tooComplex(site);
  return { operator, left, right, site, depth };
}

export function calculate(left: bigint, operator: Operator, right: bigint, site: Site): bigint {
  const result = operator.apply(left, right);
  if (result === undefined) throw new Mistake('division by zero', site);
  return result;
}

export function tooComplex(site: Site): Mistake {
  return new Mistake(`this expression is nested more than ${LIMITS.expressionDepth} deep`, site);
}

function depthOf(expression: Expression): number {
  return typeof expression === 'bigint' || isReference(expression) ? 0 : expression.depth;
}
