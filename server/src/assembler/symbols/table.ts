import { type Expression, isReference, referenceTo } from '../expressions/expression';
import { NUMERIC_REFERENCE } from '../expressions/parser';
import { Mistake, quoted, redefined } from '../mistake';
import { Lexer } from '../source/lexer';
import type { Site } from '../source/line';
import type { Unit } from '../unit';
import { AsmSymbol } from './symbol';

/** In steps, for each character of a formula that is parsed again. */
const REREAD_COST = 5;

/** The symbols of one file. */
export class SymbolTable {
  readonly byName = new Map<string, AsmSymbol>();
  /** For each numeric label, its latest definition and the one to come. */
  private readonly numeric = new Map<number, { behind?: AsmSymbol; ahead?: AsmSymbol }>();
  /** Labels such as `1$`, which hold only between two ordinary labels. */
  private readonly dollars = new Map<number, AsmSymbol>();

  constructor(private readonly unit: Unit) {}

  /** `name` may be `.`, or a numeric label's such as `1f` or `1$`. */
  lookUp(name: string, site: Site): Expression {
    if (name === '.') return referenceTo(this.here(site), site);
    const symbol =
      name[0] <= '9' && NUMERIC_REFERENCE.test(name) ? this.numericLabel(name, site) : this.get(name, site);
    this.unit.pass.occurrences?.symbol(symbol, site);
    symbol.firstUse ??= site;
    if (symbol.formula) return this.reread(symbol.formula);
    return typeof symbol.value === 'bigint' ? symbol.value : referenceTo(symbol, site);
  }

  /** Takes the name in a directive that says something about a symbol. */
  take(lexer: Lexer): AsmSymbol {
    const { site } = lexer;
    const symbol = this.get(lexer.name("a symbol's name"), site);
    this.unit.pass.occurrences?.symbol(symbol, site);
    return symbol;
  }

  isDefined(name: string): boolean {
    return this.byName.get(name)?.defined ?? false;
  }

  /** A nameless label at the current position. */
  here(site: Site): AsmSymbol {
    const symbol = this.create('.', site, false);
    this.unit.output.placeDot(symbol);
    return symbol;
  }

  defineLabel(name: string, site: Site): void {
    const symbol = this.get(name, site);
    if (this.dollars.size > 0 && !name.startsWith('.L')) this.forgetDollars();
    this.define(symbol, site);
    this.unit.output.place(symbol);
  }

  defineNumericLabel(name: string, site: Site): void {
    const symbol = name.endsWith('$') ? this.dollarLabel(name, site) : this.nextNumericLabel(name, site);
    this.define(symbol, site);
    this.unit.output.place(symbol);
  }

  /** Uses that came before a redefinition keep the value that they saw. */
  assign(name: string, site: Site, value: Expression, mayRedefine: boolean): AsmSymbol {
    let symbol = this.get(name, site);
    if (mayRedefine && symbol.value !== undefined && !symbol.formula) {
      const { binding, type, size } = symbol;
      symbol = Object.assign(new AsmSymbol(name, true, symbol.original ?? symbol), { binding, type, size });
      this.byName.set(name, symbol);
    }
    this.define(symbol, site);
    symbol.value = flattened(value);
    symbol.value = this.unit.pass.constant(symbol.value) ?? symbol.value;
    return symbol;
  }

  private define(symbol: AsmSymbol, site: Site): void {
    this.unit.pass.occurrences?.symbol(symbol, site, true);
    if (symbol.defined) throw redefined(`${quoted(symbol.name)} is already defined`, site, symbol.definition);
    symbol.definition = site;
  }

  get(name: string, site: Site): AsmSymbol {
    let symbol = this.byName.get(name);
    if (!symbol) this.byName.set(name, (symbol = this.create(name, site, true)));
    return symbol;
  }

  private create(name: string, site: Site, listed: boolean): AsmSymbol {
    this.unit.pass.budget.records.spend(1, site);
    return new AsmSymbol(name, listed);
  }

  private nextNumericLabel(name: string, site: Site): AsmSymbol {
    const symbol = this.numeric.get(Number(name))?.ahead ?? this.create(name, site, false);
    this.numeric.set(Number(name), { behind: symbol });
    return symbol;
  }

  private dollarLabel(name: string, site: Site): AsmSymbol {
    const number = parseInt(name, 10);
    if (!this.dollars.has(number)) this.dollars.set(number, this.create(name, site, false));
    return this.dollars.get(number)!;
  }

  /** As in GNU as, one that is used but not yet defined goes on waiting for its definition. */
  private forgetDollars(): void {
    this.unit.pass.budget.steps.spend(this.dollars.size, undefined);
    for (const [number, { defined }] of this.dollars) if (defined) this.dollars.delete(number);
  }

  private numericLabel(name: string, site: Site): AsmSymbol {
    if (name.endsWith('$')) return this.dollarLabel(name, site);
    const number = parseInt(name, 10);
    const labels = this.numeric.get(number) ?? {};
    this.numeric.set(number, labels);
    if (name.endsWith('f')) return (labels.ahead ??= this.create(String(number), site, false));
    if (!labels.behind) throw new Mistake(`there is no label '${number}:' before this`, site);
    return labels.behind;
  }

  private reread(formula: Site): Expression {
    this.unit.pass.budget.steps.spend(REREAD_COST * (formula.end - formula.start), formula);
    const lexer = new Lexer(formula.line);
    lexer.seek(formula.start);
    return this.unit.expressions.parseInner(lexer);
  }
}

/** Skips an alias, so that `.set p, p + 4` in a long repeat does not build a long chain. */
function flattened(value: Expression): Expression {
  if (!isReference(value) || !isReference(value.symbol.value) || value.symbol.exported) return value;
  return { ...value.symbol.value, addend: BigInt.asIntN(64, value.symbol.value.addend + value.addend) };
}
