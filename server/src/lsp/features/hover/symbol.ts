import { basename } from 'node:path';
import { hex } from '../../../base/numbers';
import { splitLines } from '../../../base/text';
import { codeBlock, paragraphs, plain } from '../../text/markdown';
import type { View } from '../../view';
import type { Definition, SourceIndex } from '../../../analysis/language';

const MOST_COMMENT_LINES = 12;
const MOST_COLUMNS = 120;

/** A name's definition as it is written, with the comment above it, and its value. */
export function definitionHover(view: View, definition: Definition): string {
  const { span } = definition;
  const place = `line ${span.line}${span.file === view.path ? '' : ` of ${plain(basename(span.file))}`}`;
  return paragraphs(
    codeBlock(excerptOf(view, definition)),
    `${describeDefinition(definition)}, defined on ${place}`,
  );
}

/** "Global function at 0x10000". */
export function describeDefinition({ role, value, global }: Definition): string {
  const noun = { function: 'Function', label: 'Label', data: 'Data', constant: 'Constant', macro: 'Macro' }[
    role
  ];
  const kind = global ? `Global ${noun.toLowerCase()}` : noun;
  if (value === undefined) return kind;
  if (role !== 'constant') return `${kind} at ${hex(value)}`;
  return `${kind} ${value}${value > 9 ? ` (${hex(value)})` : ''}`;
}

/** For text that has not been assembled yet. A definition in the same file wins. */
export function definitionNamed(
  { index, path }: View,
  name: string,
  fits: (definition: Definition) => boolean = () => true,
): Definition | undefined {
  const named = [...index.definitions.values()].filter(
    (definition) => definition.name === name && fits(definition),
  );
  return named.find(({ span }) => span.file === path) ?? named[0];
}

/** A numeric label is no help, since there may be many of it. */
export function labelAt({ definitions }: SourceIndex, address: number): string | undefined {
  for (const { kind, name, value } of definitions.values()) {
    if (value === address && kind === 'label' && !/^\d/.test(name)) return name;
  }
  return undefined;
}

/** The definition's line comes last. */
export function excerptOf({ index }: View, { span }: Definition): string[] {
  const lines = splitLines(index.texts.get(span.file) ?? '').slice(
    Math.max(0, span.line - 1 - MOST_COMMENT_LINES),
    span.line,
  );
  const start = lines.slice(0, -1).findLastIndex((line) => !/^\s*(#(?![a-z])|\/\/)/.test(line)) + 1;
  return lines.slice(start).map((line) => line.trim().slice(0, MOST_COLUMNS));
}
