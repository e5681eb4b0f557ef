import type { SourceFile } from '../../base/files';
import type { Span } from '../../base/problem';
import { splitLines } from '../../base/text';
import { REGISTERS } from '../../isa/registers';
import type { OptionLayer } from './layer';
import type { Resolve } from './values';

const MARKER = /hunch\s*[:：]/i;

/** One `key=value` of a `# hunch:` comment. */
export interface CommentEntry {
  readonly key: string;
  /** Without its quotes. Undefined if there is no `=`. */
  readonly value: string | undefined;
  readonly keySpan: Span;
  readonly valueSpan: Span;
}

/** Adds what a file's `# hunch:` comments say. A register's name is a key too: `a0=5`. */
export function readComments(source: SourceFile, layer: OptionLayer, resolve: Resolve): void {
  for (const { key, value, keySpan, valueSpan } of commentEntries(source)) {
    const where = { key: keySpan, value: valueSpan };
    if (!value) {
      const message = `expected key=value in a hunch comment, as in predictor=gshare, but found '${key}'`;
      layer.problems.push({ severity: 'error', message, span: keySpan });
    } else if (REGISTERS.has(key.toLowerCase())) {
      layer.set('registers', { [key]: value }, resolve, where);
    } else {
      layer.set(key, value, resolve, where);
    }
  }
}

/** The offset at which a line's options start, or undefined if it has no `# hunch:` comment. */
export function commentStart(line: string): number | undefined {
  // Skipping whole strings and characters keeps a marker inside one from counting.
  for (const match of line.matchAll(/"(?:[^"\\]|\\.)*"|'[#;"]'|(#+|\/\/|;)\s*hunch\s*[:：]|#|\/\//gi)) {
    if (match[1]) return match.index + match[0].length;
    if (match[0] === '#' || match[0] === '//') return undefined;
  }
  return undefined;
}

export function commentEntries({ path, text }: SourceFile): CommentEntry[] {
  if (!MARKER.test(text)) return [];
  return splitLines(text).flatMap((line, i) => {
    const start = MARKER.test(line) ? commentStart(line) : undefined;
    const span = (from: number, to: number): Span => ({
      file: path,
      line: i + 1,
      column: from + 1,
      endColumn: to + 1,
    });
    return start === undefined ? [] : entriesOn(line, start, span);
  });
}

function entriesOn(line: string, start: number, span: (from: number, to: number) => Span): CommentEntry[] {
  const entries: CommentEntry[] = [];
  // A second comment marker ends the options.
  const head = /[\s,]*(?!#|\/\/)(=|[^\s=,]+)(\s*=\s*)?/y;
  head.lastIndex = start;
  for (let match = head.exec(line); match; match = head.exec(line)) {
    const [, key, equals] = match;
    const from = head.lastIndex;
    const keyEnd = from - (equals?.length ?? 0);
    const to = equals ? valueEnd(line, from) : from;
    const value = equals && line.slice(from, to).replace(/^"(.*)"$|^'(.*)'$/, '$1$2');
    entries.push({ key, value, keySpan: span(keyEnd - key.length, keyEnd), valueSpan: span(from, to) });
    head.lastIndex = to;
  }
  return entries;
}

/** A value runs to the first space or comma outside quotes and parentheses. */
function valueEnd(line: string, from: number): number {
  let depth = 0;
  let quote = '';
  for (let at = from; at < line.length; at++) {
    const char = line[at];
    if (quote) quote = char === quote ? '' : quote;
    else if (char === '"' || (char === "'" && /[=(]/.test(line[at - 1]))) quote = char;
    else if (char === '(') depth++;
    else if (char === ')') depth--;
    else if (depth <= 0 && /[\s,]/.test(char) && !/^(\s+\(|,\d{3}\b)/.test(line.slice(at, at + 8))) return at;
  }
  return line.length;
}
