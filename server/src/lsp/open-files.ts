import { dirname, isAbsolute, resolve } from 'node:path';
import type { TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { isInside } from '../host/files';

/** The client's documents and folders, by the paths that the engine knows them by. */
export class OpenFiles {
  /** The workspace folders. */
  folders: readonly string[] = [];
  private readonly uris = new Map<string, string>();

  constructor(private readonly documents: TextDocuments<TextDocument>) {}

  add(uri: string): void {
    this.uris.set(pathOf(uri), uri);
  }

  remove(path: string): void {
    this.uris.delete(path);
  }

  at(path: string): TextDocument | undefined {
    return this.documents.get(this.uris.get(path) ?? '');
  }

  /** The text of each open document. */
  texts(): Map<string, string> {
    return new Map([...this.uris.keys()].map((path) => [path, this.at(path)?.getText() ?? '']));
  }

  /** An open document's URI is spelt as the client spelt it. */
  uriOf(path: string): string {
    return this.uris.get(path) ?? (isOnDisk(path) ? URI.file(path).toString() : path);
  }

  /** The innermost workspace folder that holds the path. An untitled document lies in the first. */
  folderOf(path: string): string | undefined {
    if (!isOnDisk(path)) return this.folders.at(0);
    return this.folders.filter((folder) => isInside(folder, path)).sort((a, b) => b.length - a.length)[0];
  }

  /** What a program may read when the workspace is not trusted. */
  confinement(path: string): string[] {
    return this.folderOf(path) || !isOnDisk(path) ? [...this.folders] : [...this.folders, dirname(path)];
  }
}

/** The engine names a file by its absolute path, and any other document by its URI. */
export function pathOf(uri: string): string {
  const parsed = URI.parse(uri);
  return parsed.scheme === 'file' ? resolve(parsed.fsPath) : uri;
}

export function isOnDisk(path: string): boolean {
  return isAbsolute(path);
}
