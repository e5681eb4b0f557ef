import { Range, SymbolKind, type DocumentSymbol, type SymbolInformation } from 'vscode-languageserver';
import { hex } from '../../base/numbers';
import { statementsOf } from '../text/statement';
import { rangeOf, type View } from '../view';
import type { Definition } from '../../analysis/language';
import { blocksOf } from './blocks';

const MAX_WORKSPACE_SYMBOLS = 500;

const KINDS: Readonly<Record<Definition['role'], SymbolKind>> = {
  function: SymbolKind.Function,
  label: SymbolKind.Key,
  data: SymbolKind.Variable,
  constant: SymbolKind.Constant,
  macro: SymbolKind.Operator,
};

/** Functions with their labels inside them; data, constants and macros beside them. */
export function documentSymbols(view: View): DocumentSymbol[] {
  const outline: DocumentSymbol[] = [];
  for (const { definition, lastLine } of extentsOf(view)) {
    const { name, role, span, value } = definition;
    if (!isListed(definition)) continue;
    const selectionRange = rangeOf(span);
    const lastColumn = Math.max(
      view.lineText(lastLine).length,
      lastLine === span.line - 1 ? span.endColumn - 1 : 0,
    );
    const symbol = {
      name,
      kind: KINDS[role],
      detail: role === 'constant' ? value?.toString() : value === undefined ? undefined : hex(value),
      range: Range.create(span.line - 1, 0, lastLine, lastColumn),
      selectionRange,
    };
    const parent = outline.at(-1);
    const isInside =
      parent &&
      parent.range.end.line >= lastLine &&
      parent.kind !== KINDS.label &&
      parent.selectionRange.start.line < span.line - 1;
    if (isInside) (parent.children ??= []).push(symbol);
    else outline.push(symbol);
  }
  return outline;
}

/** For a client that cannot nest them. */
export function flatSymbols(view: View): SymbolInformation[] {
  return workspaceSymbols([view], '').filter(({ location }) => location.uri === view.document.uri);
}

export function workspaceSymbols(views: readonly View[], query: string): SymbolInformation[] {
  const found = new Map<string, SymbolInformation>();
  for (const view of views) {
    for (const definition of view.index.definitions.values()) {
      const { name, role, span } = definition;
      if (!isListed(definition) || !name.toLowerCase().includes(query.toLowerCase())) continue;
      found.set(`${name} ${span.line} ${span.file}`, {
        name,
        kind: KINDS[role],
        location: view.locationOf(span),
      });
    }
  }
  return [...found.values()].slice(0, query ? MAX_WORKSPACE_SYMBOLS : undefined);
}

/** The file's definitions in order, each with the last line that belongs to it, counted from 0. */
export function extentsOf(view: View): { definition: Definition; lastLine: number }[] {
  const definitions = view.occurrences
    .filter(({ isDefinition, span }) => isDefinition && span.file === view.path)
    .flatMap(({ identity, span }) => {
      const definition = view.index.definitions.get(identity);
      return definition?.span.line === span.line ? definition : [];
    })
    .sort((a, b) => a.span.line - b.span.line);
  const macroEnds = new Map(blocksOf(view).map(({ startLine, endLine }) => [startLine, endLine]));
  // Walking backwards, these are the lines on which the next label, and the next function or data, start.
  let [nextLabel, nextTop] = [view.document.lineCount, view.document.lineCount];
  const extents = definitions.toReversed().map((definition) => {
    const { role } = definition;
    const line = definition.span.line - 1;
    if (role === 'constant' || role === 'macro') return { definition, lastLine: macroEnds.get(line) ?? line };
    const lastLine = lastCodeLine(view, line, role === 'function' ? nextTop : nextLabel);
    if (isListed(definition)) nextLabel = line;
    if (role !== 'label') nextLabel = nextTop = line;
    return { definition, lastLine };
  });
  return extents.reverse();
}

/** A compiler's own labels and numeric ones would bury the rest. */
function isListed({ name, role }: Definition): boolean {
  return !/^\d/.test(name) && !(name.startsWith('.L') && (role !== 'data' || !name.startsWith('.LC')));
}

/** Leaves out the comments and directives that introduce whatever starts on line `next`. */
function lastCodeLine(view: View, first: number, next: number): number {
  const introduces = /^\.(text|data|bss|rodata|section|globa?l|type|p2align|b?align|ident)$/;
  let line = next - 1;
  while (line > first && statementsOf(view.codeOn(line)).every(({ head }) => introduces.test(head.text)))
    line--;
  return Math.max(line, first);
}
