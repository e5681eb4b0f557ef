import type { SourceFile } from '../base/files';
import type { Xlen } from '../isa/operands';
import type { AssembleOptions } from './assembly';
import { because, Evidence } from './dialects/evidence';
import type { Syntax } from './dialects/syntax';
import { Tracker } from './dialects/tracker';
import { Evaluator, READING } from './expressions/evaluator';
import { type Expression, isReference } from './expressions/expression';
import { Budget, LIMITS } from './limits';
import { GlobalOffsetTable } from './link/got';
import { Mistake } from './mistake';
import { Reporter } from './reporter';
import { Origins } from './sections/origins';
import type { Position } from './sections/section';
import type { Includes } from './source/includes';
import type { Site } from './source/line';
import { Occurrences } from './symbols/occurrences';
import type { AsmSymbol } from './symbols/symbol';
import type { Unit } from './unit';

/** What must be settled before the first line is read. A pass that finds it wrong is done again. */
export interface Assumptions {
  readonly syntax: Syntax;
  readonly xlen: Xlen;
  /** Why the width cannot change, to follow "because". Absent while it can. */
  readonly xlenReason?: string;
  /** Whether to run the C preprocessor whatever the files are called. */
  readonly preprocess?: boolean;
  readonly findOccurrences?: boolean;
}

/** Ends a pass that assumed the wrong width. */
export class WrongWidth extends Error {
  constructor(readonly assumptions: Assumptions) {
    super('the pass must start again');
  }
}

/** One reading of all the sources. */
export class Pass {
  readonly syntax = this.assumptions.syntax;
  readonly xlen = this.assumptions.xlen;
  readonly reporter = new Reporter();
  readonly evidence = new Evidence();
  readonly tracker = new Tracker(this.evidence);
  readonly budget = new Budget(this.options);
  readonly got = new GlobalOffsetTable(this.xlen, this.budget.records);
  readonly occurrences = this.assumptions.findOccurrences ? new Occurrences() : undefined;
  readonly units: Unit[] = [];
  readonly origins = new Origins();
  /** The symbols that some instruction calls. */
  readonly callees = new Set<AsmSymbol>();
  /** The ISA string, from the options or else from `.attribute arch`. */
  march = this.options.march;
  compressed = false;
  /** False if a limit cut the reading short. */
  finished = false;
  private xlenReason = this.assumptions.xlenReason;

  constructor(
    /** `.import` adds to these. */
    readonly sources: SourceFile[],
    readonly options: AssembleOptions,
    readonly includes: Includes,
    readonly assumptions: Assumptions,
  ) {}

  /** Whether reading again in another dialect would only meet the same limit. */
  get ranAway(): boolean {
    return !this.finished && this.reporter.errorCount <= LIMITS.errors;
  }

  get hasFixedWidth(): boolean {
    return this.xlenReason !== undefined;
  }

  /** Starts again with that width if nothing has fixed another. `what` needs it, and `deed` follows "it". */
  requireWidth(xlen: Xlen, what: string, deed: string, site: Site): void {
    const fixed = this.xlenReason;
    this.xlenReason ??= because(deed, site);
    if (xlen === this.xlen) return;
    if (fixed === undefined) throw new WrongWidth({ ...this.assumptions, xlen, xlenReason: this.xlenReason });
    throw new Mistake(`${what} needs RV${xlen}, but this is RV${this.xlen} because ${fixed}`, site);
  }

  /** The expression's value, if what has been read so far decides it. */
  constant(expression: Expression): bigint | undefined {
    if (typeof expression === 'bigint') return expression;
    // The usual operand is a label, or a name that will be one.
    if (isReference(expression) && expression.symbol.resolved.value === undefined) return undefined;
    return new Evaluator(READING, this.budget.steps).constant(expression);
  }

  symbols(): AsmSymbol[] {
    return this.units.flatMap((unit) => [...unit.symbols.byName.values()]);
  }

  /** A definition in any file, and an exported one if there is one. */
  find(name: string): AsmSymbol | undefined {
    const found = this.units.map((unit) => unit.symbols.byName.get(name)).filter((symbol) => symbol?.defined);
    return (found.find((symbol) => symbol?.exported) ?? found[0])?.resolved;
  }

  /** Those that are used, and that no file defines. */
  undefinedSymbols(): AsmSymbol[] {
    return this.symbols().filter(({ name, defined, firstUse }) => !defined && firstUse && !this.find(name));
  }

  /** Whether there is code before a label that looks meant to run first, since it is not a subroutine. */
  startsBefore(label: AsmSymbol): boolean {
    const { first } = this.origins;
    if (!first || samePosition(first, label.position) || this.tracker.startsWithSubroutine) return false;
    return ![...this.callees].some(({ name, position }) =>
      samePosition(first, position ?? this.find(name)?.position),
    );
  }

  canRunOffTheEnd(): boolean {
    const end = this.origins.last;
    const isJumpedTo = ({ position, targetOf }: AsmSymbol): boolean =>
      !!targetOf && samePosition(end, position);
    return this.tracker.fallsThrough || this.symbols().some(isJumpedTo);
  }
}

function samePosition(a: Position | undefined, b: Position | undefined): boolean {
  return a !== undefined && a.fragment === b?.fragment && a.offset === b.offset;
}
