import { posix } from 'node:path';
import { Uri, window, workspace } from 'vscode';
import { isAmong } from '../../../server/src/host/inputs';
import type { Follower } from './follower';

/** Asks where to save an export, suggesting `PROGRAM-name.suffix` beside the program. */
export async function saveExport(
  follower: Follower,
  name: string,
  suffix: string,
  text: string,
): Promise<void> {
  if (!follower.subject) return;
  const program = Uri.parse(follower.subject.uri);
  const folder =
    program.scheme === 'untitled' ? workspace.workspaceFolders?.[0].uri : Uri.joinPath(program, '..');
  const target = await window.showSaveDialog({
    defaultUri: folder && Uri.joinPath(folder, `${posix.parse(program.path).name}-${name}.${suffix}`),
    filters: { [suffix.toUpperCase()]: [suffix] },
  });
  if (!target) return;
  if (isAmong(target.fsPath, await follower.inputPaths()))
    throw new Error(`the export would overwrite the input ${target.fsPath}`);
  await workspace.fs.writeFile(target, new TextEncoder().encode(text));
}
