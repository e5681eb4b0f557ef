import type { Span } from '../../base/problem';
import { quoted } from '../mistake';
import { type Edit, type Site, textOf } from './line';

const MOST_NOTES = 6;

interface Trace {
  /** Outside every macro. */
  readonly span: Span;
  /** The definitions on the way there, innermost first. */
  readonly related: { span: Span; message: string }[];
  /** Whether the span holds the very text of the site, so that a quick fix may replace it. */
  readonly verbatim: boolean;
}

/** Follows a site out through the macros that made it. */
export function trace(inner: Site): Trace {
  const related: Trace['related'] = [];
  const note = (site: Site, name: string): void => {
    if (related.length === MOST_NOTES) return;
    const span = spanOf(site);
    // A recursive macro passes the same place again and again.
    if (related.some((other) => keyOf(other.span) === keyOf(span))) return;
    related.push({ span, message: `in macro ${quoted(name)}` });
  };
  let verbatim = true;
  for (let site = inner; ;) {
    const { written, argument, edits } = unwind(site);
    for (const { definition } of edits) if (definition) note(definition, textOf(definition));
    const { use } = site.line;
    if (!use) return { span: spanOf(written), related, verbatim: verbatim && edits.length === 0 };
    note(written, use.name);
    verbatim &&= argument !== undefined;
    site = argument ?? use.site;
  }
}

/** Where the site stands in its file, which may be in a macro's body. */
export function spanOf(site: Site): Span {
  const { line, start, end } = site.line.rewrite ? unwind(site).written : site;
  return { file: line.file, line: line.number, column: start + 1, endColumn: Math.max(end, start + 1) + 1 };
}

export function keyOf({ file, line, column }: Span): string {
  return `${file}:${line}:${column}`;
}

/** The site itself, or the outermost use of the macro that it is in. */
export function outermost(site: Site): Site {
  while (site.line.use) site = site.line.use.site;
  return site;
}

/** Where the user typed the site's text, unless it was put together from pieces. */
export function typedAt(site: Site): Site | undefined {
  const { written, argument, edits } = unwind(site);
  if (argument) return typedAt(argument);
  return edits.every(({ renames }) => renames) ? written : undefined;
}

/** Undoes the rewrites of the site's line. `edits` are those that the site touches. */
function unwind(site: Site): { written: Site; argument?: Site; edits: Edit[] } {
  const touched: Edit[] = [];
  let argument: Site | undefined;
  let { line, start, end } = site;
  for (; line.rewrite; line = line.rewrite.source) {
    let shift = line.rewrite.source.start;
    let [sourceStart, sourceEnd] = [start + shift, end + shift];
    for (const edit of line.rewrite.edits) {
      const from = edit.start - shift;
      const to = from + edit.text.length;
      if (from >= end) break;
      shift = edit.end - to;
      if (start >= from) sourceStart = start >= to ? start + shift : edit.start;
      sourceEnd = end >= to ? end + shift : edit.end;
      if (start >= to) continue;
      if (edit.copyOf && touched.length === 0 && start >= from && end <= to) {
        const offset = edit.copyOf.start - from;
        argument = { line: edit.copyOf.line, start: start + offset, end: end + offset };
      }
      touched.push(edit);
    }
    [start, end] = [sourceStart, sourceEnd];
  }
  return { written: { line, start, end }, argument, edits: touched };
}
