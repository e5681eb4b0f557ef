import { posix } from 'node:path';
import { Uri, window, workspace } from 'vscode';

/** Asks where to save an export, suggesting `PROGRAM-name.suffix` beside the program. */
export async function saveExport(program: Uri, name: string, suffix: string, text: string): Promise<void> {
  const folder =
    program.scheme === 'untitled' ? workspace.workspaceFolders?.[0].uri : Uri.joinPath(program, '..');
  const target = await window.showSaveDialog({
    defaultUri: folder && Uri.joinPath(folder, `${posix.parse(program.path).name}-${name}.${suffix}`),
    filters: { [suffix.toUpperCase()]: [suffix] },
  });
  if (target) await workspace.fs.writeFile(target, new TextEncoder().encode(text));
}
