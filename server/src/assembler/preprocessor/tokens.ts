import { STRING_PATTERN } from '../source/strings';

/** A token as the C preprocessor sees it. */
export interface Token {
  readonly text: string;
  readonly spaced: boolean;
  /** Where it starts in the line, or for one that a macro made, where the outermost use starts. */
  readonly start: number;
  /** The macros that made it, which are not expanded in it again. */
  readonly hidden?: ReadonlySet<string>;
}

const TOKEN = new RegExp(
  String.raw`(\s*)([A-Za-z_]\w*|\.?\d[\w.]*(?:(?<=[eEpP])[-+][\w.]*){0,9}|${STRING_PATTERN}|'(?:\\.|[^\\])'|##|\.\.\.|[<>=!]=|<<|>>|&&|\|\||\S)`,
  'y',
);

export function tokenize(text: string, from = 0): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = from;
  for (let found; (found = TOKEN.exec(text));) {
    tokens.push({ text: found[2], spaced: found[1] !== '', start: found.index + found[1].length });
  }
  return tokens;
}

export function spell(tokens: readonly Token[]): string {
  let text = '';
  tokens.forEach((token, i) => {
    const wouldJoin = i > 0 && /\w/.test(token.text[0]) && /\w/.test(tokens[i - 1].text.at(-1)!);
    text += (i > 0 && (token.spaced || wouldJoin) ? ' ' : '') + token.text;
  });
  return text;
}
