import { Uri, commands, window, workspace, type ExtensionContext } from 'vscode';
import { COMMANDS, METHODS, type OptionChanges } from '../../../server/src/lsp/protocol';
import type { DebugLink } from '../debug/link';
import { annotateSource, associateFiles, stopAnnotating } from './file-commands';
import { showHeatMarks } from './heat-marks';
import { claimIncludedFiles } from './included-files';
import { chooseModel } from './picker';
import { Server, activeTheme } from './server';
import { showStatus } from './status-item';

/** Starts the language server, and all that shows its results in the text editor. */
export async function activateEditor(context: ExtensionContext, debug: DebugLink): Promise<Server> {
  const server = new Server(context);
  const handlers = {
    'hunch.chooseModel': () => chooseModel(server),
    'hunch.annotateSource': (source?: Uri, program?: Uri) => annotateSource(server, source, program),
    'hunch.stopAnnotating': () => stopAnnotating(server),
    'hunch.associateFiles': associateFiles,
    'hunch.restartServer': () => server.client.restart(),
    [COMMANDS.openFile]: (uri: string) => window.showTextDocument(Uri.parse(uri)),
    [COMMANDS.setOptions]: (uri: string, changes: OptionChanges) =>
      server.setOptions(Uri.parse(uri), changes),
  };
  context.subscriptions.push(
    server,
    ...showStatus(server),
    ...showHeatMarks(server),
    ...claimIncludedFiles(server),
    ...Object.entries(handlers).map(([name, handler]) => commands.registerCommand(name, handler)),
    workspace.onDidGrantWorkspaceTrust(() => server.notify(METHODS.trust, {})),
    window.onDidChangeActiveColorTheme(() => server.notify(METHODS.theme, { theme: activeTheme() })),
    debug.onDidChange((change) => {
      if (change !== 'resumed') server.notify(METHODS.moment, { moment: debug.moment });
    }),
  );
  await server.client.start();
  return server;
}
