import { nearest } from '../../base/nearest';
import type { Xlen } from '../../isa/operands';
import { REGISTERS } from '../../isa/registers';
import { Evaluator, type Stage } from '../expressions/evaluator';
import { type Expression, type Reference } from '../expressions/expression';
import { Mistake, misspelt, quoted } from '../mistake';
import type { Pass } from '../pass';
import { addressOf } from '../sections/section';

/** Suggestions cost a comparison with every name, so a large file with many errors gets only some. */
const MOST_COMPARISONS = 2_000_000;

/** Gives expressions their final values, once every section has its address. */
export class Resolver {
  readonly xlen: Xlen;
  /** What the `%pcrel_hi` at each address took its part of, for `%pcrel_lo` to find. */
  readonly highParts = new Map<number, bigint>();
  /** Whether some branch came out compressed. */
  compressed = false;
  private readonly evaluator: Evaluator;
  private names?: string[];
  private comparisons = 0;

  constructor(private readonly pass: Pass) {
    this.xlen = pass.xlen;
    const linked: Stage = {
      place: (position) => ({ number: BigInt(addressOf(position)), base: undefined }),
      missing: (reference) => this.undefinedSymbol(reference),
    };
    this.evaluator = new Evaluator(linked, pass.budget.steps);
  }

  value(expression: Expression): bigint {
    return this.evaluator.constant(expression)!;
  }

  toAddress(value: bigint): number {
    return Number(this.xlen === 32 ? BigInt.asUintN(32, value) : value);
  }

  private undefinedSymbol({ symbol: { name, listed }, site }: Reference): Mistake {
    if (!listed) return new Mistake(`there is no label '${name}:' after this`, site);
    const elsewhere = this.pass.find(name)?.definition;
    if (elsewhere) {
      const seeAlso = { site: elsewhere, message: 'it is defined here' };
      return new Mistake(`${quoted(name)} belongs to another file; add '.globl ${name}' there`, site, {
        seeAlso,
      });
    }
    if (REGISTERS.has(name.toLowerCase())) {
      return new Mistake(`${quoted(name)} is a register, but a label or a number is needed here`, site);
    }
    this.names ??= [...new Set(this.pass.symbols().flatMap((symbol) => (symbol.defined ? symbol.name : [])))];
    this.comparisons += this.names.length;
    const labels = this.comparisons > MOST_COMPARISONS ? [] : nearest(name, this.names);
    const registers = /^\$?[a-z]{1,2}\d+$/i.test(name) ? nearest(name, REGISTERS.keys()) : [];
    const functions = nearest(name, this.pass.options.library ?? []).filter((one) => one[0] === name[0]);
    return misspelt(
      `${quoted(name)} is not defined`,
      site,
      [...labels, ...registers, ...functions].slice(0, 3),
    );
  }
}
