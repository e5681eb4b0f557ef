import { FoldingRangeKind, type FoldingRange } from 'vscode-languageserver';
import type { View } from '../view';
import { blocksOf } from './blocks';
import { extentsOf } from './outline';

/** What follows each label, the inside of each block, and runs of comment lines. */
export function foldingRanges(view: View): FoldingRange[] {
  const labels = extentsOf(view)
    .filter(({ definition: { kind, name } }) => kind === 'label' && !/^(\d|\.L)/.test(name))
    .map(({ definition, lastLine }) => ({ startLine: definition.span.line - 1, endLine: lastLine }));
  const blocks = blocksOf(view).map(({ startLine, endLine }) => ({ startLine, endLine: endLine - 1 }));
  return [...labels, ...blocks, ...commentRuns(view)]
    .filter(({ startLine, endLine }) => endLine > startLine)
    .sort((a, b) => a.startLine - b.startLine);
}

function commentRuns({ document }: View): FoldingRange[] {
  const runs: FoldingRange[] = [];
  for (const { index } of document.getText().matchAll(/^[ \t]*(?:#(?![a-z])|\/\/)/gm)) {
    const { line } = document.positionAt(index);
    const last = runs.at(-1);
    if (last?.endLine === line - 1) last.endLine = line;
    else runs.push({ startLine: line, endLine: line, kind: FoldingRangeKind.Comment });
  }
  return runs;
}
