import { Range, Uri, ViewColumn, window, workspace, type TextEditor } from 'vscode';
import type { SourceLine } from '../../../server/src/analysis/debugging';

/** The engine names a file on disk by its path, and any other document by its URI. */
export function uriOf(path: string): Uri {
  return /^[a-z][\w+.-]+:/i.test(path) ? Uri.parse(path) : Uri.file(path);
}

export function cursorOf({ document: { uri }, selection }: TextEditor): SourceLine {
  return { file: uri.scheme === 'file' ? uri.fsPath : uri.toString(), line: selection.active.line + 1 };
}

/** Puts the cursor on a line, in an editor that does not cover the panel. */
export async function reveal({ file, line }: SourceLine, panelColumn: ViewColumn | undefined): Promise<void> {
  const document = await workspace.openTextDocument(uriOf(file));
  const shown = window.visibleTextEditors.find((editor) => editor.document === document);
  const row = document.lineAt(Math.min(line, document.lineCount) - 1);
  const start = row.range.start.translate(0, row.firstNonWhitespaceCharacterIndex);
  await window.showTextDocument(document, {
    viewColumn: shown?.viewColumn ?? (panelColumn === ViewColumn.One ? ViewColumn.Two : ViewColumn.One),
    selection: new Range(start, start),
  });
}
