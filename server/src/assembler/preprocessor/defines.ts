import { LIMITS } from '../limits';
import { Mistake, quoted, wrongCount } from '../mistake';
import type { Pass } from '../pass';
import { tooDeep } from '../source/input';
import type { Edit, Line, Site } from '../source/line';
import { spell, type Token, tokenize } from './tokens';

interface Define {
  readonly name: string;
  readonly definition: Site;
  /** Undefined unless it is used like a function. */
  readonly parameters?: readonly string[];
  /** Whether the last parameter takes all the remaining arguments. */
  readonly variadic: boolean;
  readonly body: readonly Token[];
}

/** A use's closing parenthesis is on a later line. */
export class UnclosedUse extends Mistake {}

const NOTHING: ReadonlySet<string> = new Set();

/** The macros of the C preprocessor, and their expansion. */
export class Defines {
  readonly byName = new Map<string, Define>();

  constructor(private readonly pass: Pass) {}

  /** With an edit for each outermost use, so that errors can point at it. */
  expand(line: Line): Line {
    const pending = tokenize(line.text, line.start).reverse();
    const edits: Edit[] = [];
    for (let token = pending.at(-1); token; token = pending.at(-1)) {
      const { text, start } = token;
      const site = { line, start, end: start + text.length };
      const define = this.byName.get(text);
      const made: Token[] = [];
      do this.step(pending, made, site, 0);
      while (pending.at(-1)?.hidden);
      if (made[0] === token) continue;
      if (define) this.pass.occurrences?.macro(define, site, define.parameters ? 'macro' : 'constant');
      const end = start + line.text.slice(start, pending.at(-1)?.start).trimEnd().length;
      const replacement = spell(made);
      this.pass.budget.characters.spend(replacement.length, site);
      edits.push({ start, end, text: replacement, definition: define?.definition });
    }
    return line.edited(edits);
  }

  /** Moves the next token to `made`, or if it is a macro's name, replaces the use in `pending`. */
  private step(pending: Token[], made: Token[], site: Site, depth: number): void {
    const token = pending.pop()!;
    const { text, hidden = NOTHING } = token;
    if (text === '__LINE__') return void made.push({ ...token, text: String(site.line.number) });
    if (text === '__FILE__') return void made.push({ ...token, text: JSON.stringify(site.line.file) });
    const define = hidden.has(text) ? undefined : this.byName.get(text);
    if (!define || (define.parameters && pending.at(-1)?.text !== '(')) return void made.push(token);

    const { list, close } = define.parameters
      ? takeArguments(define, pending, site)
      : { list: [], close: token };
    const nowHidden = new Set([...hidden].filter((name) => close.hidden?.has(name))).add(text);
    if (nowHidden.size > LIMITS.nesting || depth > LIMITS.nesting)
      throw tooDeep(`the macro ${quoted(text)}`, site);
    const result = this.substitute(define, list, site, depth);
    this.pass.budget.steps.spend(1 + hidden.size + result.length + list.flat().length, site);
    const unions = new Map<Token['hidden'], Token['hidden']>([[undefined, nowHidden]]);
    for (let i = result.length - 1; i >= 0; i--) {
      const own = result[i].hidden;
      if (!unions.has(own)) {
        this.pass.budget.steps.spend(own!.size + nowHidden.size, site);
        unions.set(own, new Set([...own!, ...nowHidden]));
      }
      const spaced = i === 0 ? token.spaced : result[i].spaced;
      pending.push({ text: result[i].text, spaced, start: site.start, hidden: unions.get(own) });
    }
  }

  private substitute(
    { body, parameters = [] }: Define,
    list: readonly Token[][],
    site: Site,
    depth: number,
  ): Token[] {
    const result: Token[] = [];
    const expanded = new Map<Token[], Token[]>();
    const argumentFor = (token?: Token): Token[] | undefined => list[parameters.indexOf(token?.text ?? '')];
    /** Whether the left side of a `##` was an empty argument. */
    let leftIsEmpty = false;
    for (let i = 0; i < body.length; i++) {
      const token = body[i];
      if (token.text === '##') continue;
      const pastes = body[i - 1]?.text === '##';
      const quotes = token.text === '#' && argumentFor(body[i + 1]);
      const argument = argumentFor(token);
      let piece = quotes
        ? [{ ...token, text: JSON.stringify(spell(argumentFor(body[++i])!)) }]
        : (argument ?? [token]);
      if (argument && !pastes && body[i + 1]?.text !== '##') {
        if (!expanded.has(argument)) expanded.set(argument, this.expandAll(argument, site, depth + 1));
        piece = expanded.get(argument)!;
      }
      this.pass.budget.steps.spend(piece.length, site);
      // GNU C drops the comma of `, ## __VA_ARGS__` when there are no such arguments.
      const afterComma: boolean = pastes && !leftIsEmpty && result.at(-1)?.text === ',';
      if (afterComma && piece.length === 0) result.pop();
      const left = pastes && !leftIsEmpty && !afterComma && piece.length > 0 ? result.pop() : undefined;
      const [first, ...others] = piece;
      if (left) result.push({ ...left, text: left.text + first.text, hidden: undefined });
      else if (first) result.push({ ...first, spaced: token.spaced });
      for (const other of others) result.push(other);
      if (left || quotes)
        this.pass.budget.characters.spend(result[result.length - piece.length].text.length, site);
      leftIsEmpty = piece.length === 0 && (!pastes || leftIsEmpty);
    }
    return result;
  }

  private expandAll(tokens: readonly Token[], site: Site, depth: number): Token[] {
    const made: Token[] = [];
    for (const pending = tokens.toReversed(); pending.length > 0;) this.step(pending, made, site, depth);
    return made;
  }
}

function takeArguments(define: Define, pending: Token[], site: Site): { list: Token[][]; close: Token } {
  const { name, definition, variadic, parameters = [] } = define;
  const seeAlso = { site: definition, message: 'the macro is defined here' };
  const list: Token[][] = [[]];
  pending.pop();
  for (let depth = 0, token = pending.pop(); token; token = pending.pop()) {
    if (token.text === ')' && depth === 0) {
      if (variadic && list.length === parameters.length - 1) list.push([]);
      const count = parameters.length === 0 && list[0].length === 0 ? list.length - 1 : list.length;
      if (count === parameters.length) return { list, close: token };
      throw wrongCount({ name, parameters, definition }, count, site);
    }
    if (token.text === '(') depth++;
    if (token.text === ')') depth--;
    if (token.text === ',' && depth === 0 && !(variadic && list.length === parameters.length)) list.push([]);
    else list.at(-1)!.push(token);
  }
  throw new UnclosedUse(`this use of ${quoted(name)} has no closing ')'`, site, { seeAlso });
}
