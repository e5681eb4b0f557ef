import type { Uri } from 'vscode';

/** What the adapter calls a document: its path, or its URI if it is not a file. */
export function pathOf(uri: Uri): string {
  return uri.scheme === 'file' ? uri.fsPath : uri.toString(true);
}
