import type { DidChangeWorkspaceFoldersParams, TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Moment } from '../analysis/debugging';
import { C_LANGUAGES, type Client } from './client';
import type { LiveProgram } from './live-program';
import { isOnDisk, pathOf } from './open-files';
import { METHODS, type AnnotateParams, type Theme } from './protocol';
import { asSettings } from './settings';
import type { Workspace } from './workspace';

/** Few clients watch files outside their folders, or files that do not exist yet, so the server looks itself. */
const DISK_CHECK_MS = 500;

/** A client may send these too, such as a `hunch.json` that is being edited. */
const NOT_ASSEMBLY = [...C_LANGUAGES, 'json', 'jsonc'];

/** Keeps the workspace in step with the client's documents, folders, settings, trust and debugger. */
export function followClient(
  client: Client,
  documents: TextDocuments<TextDocument>,
  workspace: Workspace,
): void {
  const { connection, options } = client;
  const { files } = workspace;
  const askSettings = (program: LiveProgram): void =>
    client.askSettings(files.uriOf(program.home), (settings) => workspace.configure(settings, program));
  const pathsOf = (uris: readonly string[]): string[] => uris.map(pathOf).filter(isOnDisk);

  workspace.setFolders(pathsOf(client.folderUris));
  workspace.configure(asSettings(options.settings));
  if (options.trusted === true) workspace.trust();
  connection.onInitialized(() => client.askForSettingChanges());

  documents.onDidChangeContent(({ document: { uri, languageId } }) => {
    const path = pathOf(uri);
    const isNew = !files.at(path);
    files.add(uri);
    workspace.textChanged(path);
    if (isNew && !NOT_ASSEMBLY.includes(languageId)) askSettings(workspace.follow(path));
  });
  documents.onDidClose(({ document: { uri } }) => {
    const path = pathOf(uri);
    files.remove(path);
    workspace.unfollow(path);
    workspace.textChanged(path);
  });

  documents.onDidSave(() => workspace.checkDisk());
  connection.onDidChangeWatchedFiles(() => workspace.checkDisk());
  setInterval(() => workspace.checkDisk(), DISK_CHECK_MS).unref();

  connection.onDidChangeConfiguration((change) => {
    const { hunch } = asSettings(change?.settings);
    if (hunch) workspace.configure(asSettings(hunch));
    workspace.programs.forEach(askSettings);
  });
  connection.onNotification(
    'workspace/didChangeWorkspaceFolders',
    ({ event }: DidChangeWorkspaceFoldersParams) => {
      const [added, removed] = [event.added, event.removed].map((folders) =>
        pathsOf(folders.map(({ uri }) => uri)),
      );
      workspace.setFolders([...files.folders.filter((folder) => !removed.includes(folder)), ...added]);
    },
  );

  connection.onNotification(METHODS.trust, () => workspace.trust());
  connection.onNotification(METHODS.theme, ({ theme }: { theme: Theme }) => void (client.theme = theme));
  connection.onNotification(METHODS.moment, (params?: { moment?: Moment }) =>
    workspace.stopAt(params?.moment),
  );
  connection.onNotification(METHODS.annotate, ({ uri, programUri }: AnnotateParams) => {
    const home = pathOf(uri);
    if (!programUri) return workspace.unfollow(workspace.view(home)?.program.home ?? home);
    client.askForCFiles();
    askSettings(workspace.follow(pathOf(programUri), home));
  });
}
