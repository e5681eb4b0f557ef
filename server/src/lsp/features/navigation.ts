import {
  DocumentHighlightKind,
  type DocumentHighlight,
  type Location,
  type Position,
  type ReferenceParams,
} from 'vscode-languageserver';
import type { Occurrence } from '../../analysis/language';
import type { Span } from '../../base/problem';
import { rangeOf, type View } from '../view';

export function definition(view: View, position: Position): Location[] {
  return occurrencesLike(view, position)
    .filter(({ isDefinition }) => isDefinition)
    .map(({ span }) => view.locationOf(span));
}

export function references(view: View, { position, context }: ReferenceParams): Location[] {
  return occurrencesLike(view, position)
    .filter(({ isDefinition }) => context?.includeDeclaration !== false || !isDefinition)
    .map(({ span }) => view.locationOf(span));
}

export function highlights(view: View, position: Position): DocumentHighlight[] {
  const { Read, Write } = DocumentHighlightKind;
  return occurrencesLike(view, position)
    .filter(({ span }) => span.file === view.path)
    .map(({ span, isDefinition }) => ({ range: rangeOf(span), kind: isDefinition ? Write : Read }));
}

/** Undefined also while the present text has not been assembled. */
export function occurrenceAt(
  { path, occurrences }: View,
  { line, character }: Position,
): Occurrence | undefined {
  return occurrences.find(
    ({ span }) =>
      span.line === line + 1 &&
      span.column <= character + 1 &&
      character < span.endColumn &&
      span.file === path,
  );
}

/** Every occurrence of the thing at a position, each place once, in any of the program's files. */
export function occurrencesLike(view: View, position: Position): Occurrence[] {
  const identity = occurrenceAt(view, position)?.identity;
  return distinct(view.occurrences.filter((occurrence) => occurrence.identity === identity));
}

export function distinct<T extends { readonly span: Span }>(occurrences: readonly T[]): T[] {
  const placeOf = ({ span }: T): string => `${span.line} ${span.column} ${span.file}`;
  return [...new Map(occurrences.map((occurrence) => [placeOf(occurrence), occurrence])).values()];
}
