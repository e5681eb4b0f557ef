import {
  LSPErrorCodes,
  ResponseError,
  type Position,
  type Range,
  type RenameParams,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import { commentEntries, type Occurrence } from '../../analysis/language';
import { KEYS, findKey } from '../../analysis/session';
import type { Span } from '../../base/problem';
import { REGISTERS } from '../../isa/registers';
import { NAME } from '../text/statement';
import { rangeOf, type View } from '../view';
import { distinct, occurrenceAt, occurrencesLike } from './navigation';
import { unreadUses } from './unread-uses';

export function prepareRename(view: View, position: Position): Range | undefined {
  const occurrence = renameable(view, position);
  return occurrence && rangeOf(occurrence.span);
}

/** Renames in every open program that shares the definition, `others` being a view of each. */
export function rename(
  view: View,
  { position, newName }: RenameParams,
  others: readonly View[],
): WorkspaceEdit | undefined {
  const occurrence = renameable(view, position);
  const definition = occurrence && view.index.definitions.get(occurrence.identity);
  if (!definition) return undefined;
  if (NAME.exec(newName)?.[0] !== newName) refuse(`'${newName}' is not a valid name.`);
  if (REGISTERS.has(newName.toLowerCase())) refuse(`'${newName}' is a register.`);
  const { span } = definition;
  const sharing = others.flatMap(({ occurrences }) => {
    const same = occurrences.find(
      (other) =>
        other.span.line === span.line && other.span.column === span.column && other.span.file === span.file,
    );
    return occurrences.filter(({ identity }) => identity === same?.identity);
  });
  const renamed = [...occurrencesLike(view, position), ...sharing];
  const touched = new Set(renamed.map(({ span }) => span.file));
  for (const other of view.index.definitions.values()) {
    if (other.name !== newName || other.identity === definition.identity) continue;
    if (other.global || touched.has(other.span.file))
      refuse(`'${newName}' is already defined, on line ${other.span.line}.`);
  }
  const inText = [...touched].flatMap((path) => [
    ...unreadUses(view.index, definition, path),
    ...inOptions(view, definition.name, path),
  ]);
  const changes: Record<string, TextEdit[]> = {};
  for (const { span } of distinct([...renamed, ...inText.map((span) => ({ span }))])) {
    (changes[view.files.uriOf(span.file)] ??= []).push({ range: rangeOf(span), newText: newName });
  }
  return { changes };
}

function renameable(view: View, position: Position): Occurrence | undefined {
  const occurrence = occurrenceAt(view, position);
  if (occurrence && /^\d/.test(occurrence.name)) refuse('A numeric label has no name to change.');
  if (occurrence && !view.index.definitions.has(occurrence.identity)) {
    refuse(`'${occurrence.name}' is not defined in this program's files.`);
  }
  return occurrence;
}

/** Where a `# hunch:` comment gives the name, as in `entry=main` or `a0=array`. */
function inOptions({ index }: View, name: string, path: string): Span[] {
  const takesLabel = (key: string): boolean => {
    const known = findKey(key);
    return known ? KEYS[known].value === 'label' : REGISTERS.get(key.toLowerCase())?.file === 'x';
  };
  return commentEntries({ path, text: index.texts.get(path) ?? '' })
    .filter(({ key, value }) => value === name && takesLabel(key))
    .map(({ valueSpan }) => valueSpan);
}

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}
