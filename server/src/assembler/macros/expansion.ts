import type { Pass } from '../pass';
import type { Edit, Line, MacroUse, Site } from '../source/line';
import { statementsOf } from '../source/scrubber';
import { STRING_PATTERN } from '../source/strings';
import type { MacroStyle, Replacement } from './arguments';

/** How parameters are written in a body. The first group, where it matches, is the name. */
const PARAMETER_PATTERNS = {
  gnu: /\\(\(\)|@|[\w$.]+)/g,
  /** After `.altmacro`, no backslash is needed, and `&` joins. */
  alternate: /\\?(\\\(\)|(?<=\\)@|[\w$.]+)&?/g,
  rars: new RegExp(String.raw`${STRING_PATTERN}|'\\?.'|(%?[\w$.]+)`, 'g'),
} as const;

interface Expansion {
  readonly body: readonly Line[];
  readonly style?: MacroStyle;
  readonly replacements: ReadonlyMap<string, Replacement>;
  /** Where to report a runaway. */
  readonly site: Site;
  /** Absent for a repeat, whose lines stay its own. */
  readonly use?: MacroUse;
}

/** The statements of a body, with its parameters replaced. */
export function* expandBody(pass: Pass, expansion: Expansion): Generator<Line> {
  const { body, replacements, site, use, style = 'gnu' } = expansion;
  const pattern = PARAMETER_PATTERNS[style];
  const { budget } = pass;
  // Even an empty body must cost something, or a huge repeat of nothing would hang.
  if (body.length === 0) budget.spendLine(0, site);
  for (const written of body) {
    const edits: Edit[] = [];
    let length = written.text.length - written.start;
    pattern.lastIndex = written.start;
    for (let found; replacements.size > 0 && (found = pattern.exec(written.text));) {
      const replacement = replacements.get(found[1]);
      if (!replacement) continue;
      edits.push({ start: found.index, end: pattern.lastIndex, ...replacement });
      length += replacement.text.length + 1;
    }
    budget.spendLine(length, site);
    const line = written.edited(edits, use ?? written.use);
    // A quoted argument may hold several statements.
    if (edits.some(({ text }) => text.includes(';'))) yield* statementsOf(pass, [line]);
    else yield line;
  }
}
