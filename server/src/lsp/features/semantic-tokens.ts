import { SemanticTokensBuilder, type SemanticTokens, type SemanticTokensLegend } from 'vscode-languageserver';
import type { View } from '../view';
import type { Definition } from '../../analysis/language';
import { distinct } from './navigation';

const TYPES: Readonly<Record<Definition['role'], string>> = {
  function: 'function',
  label: 'label',
  data: 'variable',
  constant: 'enumMember',
  macro: 'macro',
};

export const LEGEND: SemanticTokensLegend = {
  tokenTypes: Object.values(TYPES),
  tokenModifiers: ['declaration'],
};

/** What each name is, which the grammar cannot know. */
export function semanticTokens({ path, index, occurrences }: View): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  const inOrder = distinct(occurrences.filter(({ span }) => span.file === path)).sort(
    (a, b) => a.span.line - b.span.line || a.span.column - b.span.column,
  );
  for (const { identity, isDefinition, span } of inOrder) {
    const role = index.definitions.get(identity)?.role;
    if (!role) continue;
    const type = LEGEND.tokenTypes.indexOf(TYPES[role]);
    builder.push(span.line - 1, span.column - 1, span.endColumn - span.column, type, Number(isDefinition));
  }
  return { data: builder.build().data };
}
