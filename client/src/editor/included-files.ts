import { Uri, languages, workspace, type Disposable } from 'vscode';
import type { Server } from './server';

/**
 * An included file may have any suffix, such as `.inc`, and VS Code then opens it as plain text, which the server
 * never hears of. Such a file is made RISC-V once, so that the user can still choose otherwise.
 */
export function claimIncludedFiles(server: Server): Disposable[] {
  const included = new Set<string>();
  const claimed = new WeakSet<object>();
  const claim = (): void => {
    for (const document of workspace.textDocuments) {
      if (document.languageId !== 'plaintext' || claimed.has(document)) continue;
      if (!included.has(document.uri.toString())) continue;
      claimed.add(document);
      void languages.setTextDocumentLanguage(document, 'riscv');
    }
  };
  return [
    workspace.onDidOpenTextDocument(claim),
    server.onDidChangeStatus(({ includedUris = [] }) => {
      for (const uri of includedUris) included.add(Uri.parse(uri).toString());
      claim();
    }),
  ];
}
