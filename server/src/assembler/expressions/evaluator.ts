import { type Allowance, LIMITS } from '../limits';
import { Mistake, quoted } from '../mistake';
import type { Position } from '../sections/section';
import type { AsmSymbol } from '../symbols/symbol';
import { calculate, type Expression, isReference, type Reference, tooComplex } from './expression';
import { PLUS } from './operators';

/** A number, counted from the start of `base` if that has no address yet. */
export interface Value {
  readonly number: bigint;
  readonly base: object | undefined;
}

/** How much is known of addresses at one stage of assembly. */
export interface Stage {
  place(position: Position): Value;
  /** The mistake of an undefined symbol, where it can no longer be defined. */
  missing?(reference: Reference): Mistake;
}

/** While the source is read, only distances with no variable-sized piece between are known. */
export const READING: Stage = {
  place: ({ fragment, offset }) => ({ number: BigInt(fragment.runOffset + offset), base: fragment.run }),
};

/** While sizes are being settled, positions are counted from their section's start. */
export const SIZING: Stage = {
  place: ({ fragment, offset }) => ({ number: BigInt(fragment.address + offset), base: fragment.section }),
};

const IN_PROGRESS: Value = { number: 0n, base: undefined };

/** Remembers the symbols that it has worked out, so it must not outlive a change of addresses. */
export class Evaluator {
  private known?: Map<AsmSymbol, Value | undefined>;

  constructor(
    private readonly stage: Stage,
    private readonly steps: Allowance,
  ) {}

  /** Undefined unless the expression is a plain number at this stage. */
  constant(expression: Expression): bigint | undefined {
    if (typeof expression === 'bigint') return expression;
    const value = this.value(expression);
    return value?.base ? undefined : value?.number;
  }

  value(expression: Expression, depth = 0): Value | undefined {
    if (typeof expression === 'bigint') return { number: expression, base: undefined };
    const { site } = expression;
    if (depth > 0) this.steps.spend(1, site);
    if (depth > 2 * LIMITS.expressionDepth) throw tooComplex(site);
    if (isReference(expression)) {
      const value = this.symbol(expression, depth);
      if (!value || expression.addend === 0n) return value;
      return { number: calculate(value.number, PLUS, expression.addend, site), base: value.base };
    }
    const { operator } = expression;
    const left = this.value(expression.left, depth + 1);
    const right = this.value(expression.right, depth + 1);
    if (!left || !right) return undefined;
    const keepsBase =
      operator.mark === '+' ? !left.base || !right.base : operator.mark === '-' && !right.base;
    if (!keepsBase && (left.base !== right.base || (left.base && !operator.relative))) return undefined;
    const number = calculate(left.number, operator, right.number, site);
    return { number, base: keepsBase ? (left.base ?? right.base) : undefined };
  }

  private symbol(reference: Reference, depth: number): Value | undefined {
    const symbol = reference.symbol.resolved;
    if (symbol.position) return this.stage.place(symbol.position);
    if (symbol.value === undefined && this.stage.missing) throw this.stage.missing(reference);
    if (symbol.value === undefined) return undefined;
    const known = (this.known ??= new Map());
    if (known.get(symbol) === IN_PROGRESS) {
      throw new Mistake(`${quoted(symbol.name)} is defined in terms of itself`, reference.site);
    }
    if (known.has(symbol)) return known.get(symbol);
    known.set(symbol, IN_PROGRESS);
    try {
      const value = this.value(symbol.value, depth + 1);
      known.set(symbol, value);
      return value;
    } catch (error) {
      known.delete(symbol);
      throw error;
    }
  }
}
