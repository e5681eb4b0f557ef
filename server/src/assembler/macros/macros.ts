import { Mistake, quoted, redefined, wrongCount } from '../mistake';
import { skipLabels } from '../source/input';
import { Lexer } from '../source/lexer';
import { type Line, type Site, textOf } from '../source/line';
import type { Unit } from '../unit';
import {
  copied,
  type MacroStyle,
  type Replacement,
  splitArguments,
  takeArgumentText,
  unquoted,
} from './arguments';
import { expandBody } from './expansion';

interface Macro {
  readonly name: string;
  readonly definition: Site;
  /** RARS's macros end with `.end_macro`, may share a name, and keep their labels to themselves. */
  readonly style: MacroStyle;
  readonly parameters: readonly Parameter[];
  /** Names that become different ones in each use. */
  readonly locals: readonly string[];
  readonly body: readonly Line[];
}

interface Parameter {
  readonly name: string;
  /** `req` or `vararg`. */
  readonly qualifier?: string;
  readonly fallback: Replacement;
}

const BRACKETS = { openers: ['.macro'], closers: ['.endm', '.end_macro', '.endmacro'] };
const PARAMETER = /^(%?[\w$.]+)\s*(?::\s*(req|vararg))?\s*(?:=\s*(.*))?$/s;
const KEYWORD = /^([\w$.]+)\s*=(?!=)\s*/;
const NAMES = /[\w$.]+/g;
const LOCAL = /^\s*local\s/i;

/** The macros of one file. */
export class Macros {
  /** Set by `.altmacro`. */
  alternate = false;
  /** By lower-case name. */
  private readonly byName = new Map<string, Macro[]>();
  private uses = 0;

  constructor(private readonly unit: Unit) {}

  names(): string[] {
    return [...this.byName.values()].map(([{ name }]) => name);
  }

  /** Takes the rest of a `.macro` line, and the body that follows it. */
  define(lexer: Lexer, directive: Site): void {
    const { input, pass } = this.unit;
    const { body, closer } = input.takeBody(BRACKETS, directive);
    const definition = lexer.site;
    const name = lexer.name("the macro's name");
    const sites = splitArguments(takeArgumentText(lexer, true), 'gnu');
    const parameters = sites.map(readParameter);
    const isRars = closer === '.end_macro' || parameters.some((parameter) => parameter.name.startsWith('%'));
    pass.evidence.note(isRars ? 'rars' : 'gnu', `defines a macro that ends with ${closer}`, directive);

    const namesakes = this.byName.get(name.toLowerCase()) ?? [];
    const clash = namesakes.find(
      (other) => !isRars || (other.name === name && other.parameters.length === sites.length),
    );
    // RARS keeps the first, so a file of macros may be included twice.
    if (clash && isRars) return;
    if (clash) throw redefined(`the macro ${quoted(name)} is already defined`, definition, clash.definition);
    const isLocal = ({ text, start }: Line): boolean => this.alternate && LOCAL.test(text.slice(start));
    const macro: Macro = {
      name,
      definition,
      style: isRars ? 'rars' : 'gnu',
      parameters,
      locals: isRars
        ? body.flatMap((line) => skipLabels(new Lexer(line))).filter((label) => !/^\d/.test(label))
        : body.filter(isLocal).flatMap((line) => textOf(line.site).match(NAMES)!.slice(1)),
      body: body.filter((line) => !isLocal(line)),
    };
    pass.budget.steps.spend(namesakes.length, definition);
    this.byName.set(name.toLowerCase(), [...namesakes, macro]);
    pass.occurrences?.macro(macro, definition);
  }

  remove(name: string): boolean {
    return this.byName.delete(name.toLowerCase());
  }

  /** False if the statement is not a use of a macro. A RARS macro does not hide an instruction of its name. */
  expand(lexer: Lexer, isInstruction: boolean): boolean {
    const namesakes = this.byName.size > 0 ? this.byName.get(lexer.text.toLowerCase()) : undefined;
    if (!namesakes) return false;
    const { input, conditions, pass } = this.unit;
    const { site } = lexer;
    const written = lexer.take();
    const isRars = namesakes[0].style === 'rars';
    const rest = takeArgumentText(lexer, isRars);
    const sites = splitArguments(rest, this.styleOf(namesakes[0]));
    const fitting = namesakes.filter(({ parameters }) => !isRars || parameters.length === sites.length);
    const macro = fitting.find(({ name }) => name === written) ?? fitting[0];
    if (!macro && isInstruction) {
      lexer.seek(site.start);
      return false;
    }
    if (!macro) throw wrongCount(namesakes[0], sites.length, site);
    pass.occurrences?.macro(macro, site);

    const replacements = isRars
      ? new Map(macro.parameters.map(({ name }, i) => [name, copied(sites[i])]))
      : this.bind(macro, sites, rest, site);
    const count = this.uses++;
    for (const local of macro.locals) replacements.set(local, { text: `${local}_M${count}`, renames: true });
    for (const joiner of ['()', '\\()']) replacements.set(joiner, { text: '' });
    replacements.set('@', { text: String(count) });
    pass.budget.steps.spend(macro.parameters.length + macro.locals.length + namesakes.length, site);

    const use = { name: macro.name, site: { ...site, end: Math.max(site.end, lexer.previousEnd) } };
    const statements = expandBody(pass, {
      body: macro.body,
      style: this.styleOf(macro),
      replacements,
      site,
      use,
    });
    const { depth } = conditions;
    input.push(statements, `the macro ${quoted(macro.name)}`, site, () => conditions.unwindTo(depth));
    return true;
  }

  private styleOf({ style }: Macro): MacroStyle {
    return this.alternate && style === 'gnu' ? 'alternate' : style;
  }

  private bind(macro: Macro, sites: readonly Site[], rest: Site, use: Site): Map<string, Replacement> {
    const bound = new Map<string, Replacement>();
    let position = 0;
    for (const site of sites) {
      const [prefix, keyword] = KEYWORD.exec(textOf(site)) ?? [];
      if (keyword) this.unit.pass.budget.steps.spend(macro.parameters.length, use);
      const named = keyword ? macro.parameters.find(({ name }) => name === keyword) : undefined;
      const parameter: Parameter | undefined = named ?? macro.parameters[position++];
      if (!parameter) throw wrongCount(macro, sites.length, site);
      const start = site.start + (named ? prefix!.length : 0);
      if (parameter.qualifier === 'vararg') {
        bound.set(parameter.name, copied({ ...rest, start }));
        break;
      }
      if (start < site.end) bound.set(parameter.name, this.argument({ ...site, start }));
    }
    for (const { name, qualifier, fallback } of macro.parameters) {
      if (bound.has(name)) continue;
      if (qualifier === 'req')
        throw new Mistake(`${quoted(macro.name)} needs a value for ${quoted(name)}`, use);
      bound.set(name, fallback);
    }
    return bound;
  }

  private argument(site: Site): Replacement {
    const { line, start, end } = site;
    if (!this.alternate) return unquoted(site);
    if (/^<.*>$/s.test(textOf(site))) return { text: textOf(site).slice(1, -1).replace(/!(.)/gs, '$1') };
    if (line.text[start] !== '%') return copied(site);
    return {
      text: String(this.unit.takeConstant(new Lexer(line.showing(line.text.slice(0, end), start + 1)))),
    };
  }
}

function readParameter(site: Site): Parameter {
  const found = PARAMETER.exec(textOf(site));
  if (!found) throw new Mistake(`${quoted(textOf(site))} is not the name of a parameter`, site);
  const [, name, qualifier, fallback = ''] = found;
  return { name, qualifier, fallback: unquoted({ ...site, start: site.end - fallback.length }) };
}
