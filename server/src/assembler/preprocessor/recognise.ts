import type { Syntax } from '../dialects/syntax';

/** A line that may be a directive: what follows `#`, the keyword, and the rest. */
const CANDIDATE = /^\s*#(\s*)(define|undef|include|ifdef|ifndef|if|elif|else|endif|error|warning)\b(.*)$/s;
const COMMENT = String.raw`\s*(?:$|//|/\*|#)`;

/** How the rest of each line looks when it is surely not an English comment. */
const WELL_FORMED: Readonly<Record<string, RegExp>> = {
  define: /^\s+(?:[A-Z_][A-Z\d_]*\b|\w+[_(])/,
  undef: new RegExp(String.raw`^\s+\w+${COMMENT}`),
  include: /^\s*["<]/,
  ifdef: new RegExp(String.raw`^\s+\w+${COMMENT}`),
  ifndef: new RegExp(String.raw`^\s+\w+${COMMENT}`),
};

/**
 * The keyword of a directive, or undefined for a comment. Both start with `#`, and people who never ran
 * the preprocessor write comments such as `# if it is zero` and `#define the array`.
 */
export function directiveKeyword(
  text: string,
  inCondition: boolean,
  hasEndif: (tight: boolean) => boolean,
  { hashDirectives, gnuQuirks }: Syntax,
): string | undefined {
  const found = CANDIDATE.exec(text);
  if (!found) return undefined;
  const [, gap, keyword, rest] = found;
  const isStrict = hashDirectives !== 'in .S files, if unmistakable';
  if (
    gap === '' &&
    (inCondition || isStrict) &&
    (keyword !== 'if' || inCondition || hasEndif(false) || !/[a-z]\s+[a-z]/i.test(rest))
  ) {
    return keyword === 'else' && !inCondition ? undefined : keyword;
  }
  if (gap !== '' && !gnuQuirks) return undefined;
  if (keyword === 'if' || keyword === 'elif') {
    const isProse = /\w\s+\w/.test(rest.replace(/defined\s+|(\/[/*]).*/g, ''));
    return !isProse && (keyword === 'if' ? hasEndif(gap === '') : inCondition) ? keyword : undefined;
  }
  if (keyword === 'else' || keyword === 'endif')
    return inCondition && new RegExp(`^${COMMENT}`).test(rest) ? keyword : undefined;
  return (WELL_FORMED[keyword]?.test(rest) ?? inCondition) || (inCondition && keyword === 'define')
    ? keyword
    : undefined;
}
