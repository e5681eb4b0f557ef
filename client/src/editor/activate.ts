import { workspace, type ExtensionContext } from 'vscode';
import { METHODS } from '../../../server/src/lsp/protocol';
import type { DebugLink } from '../debug/activate';
import type { EditorLink } from './link';
import { Server } from './server';

export type { EditorLink };

/** Starts the language server, and all that shows its results in the text editor. */
export async function activateEditor(context: ExtensionContext, _debug: DebugLink): Promise<EditorLink> {
  const server = new Server(context);
  const { client } = server;
  context.subscriptions.push(
    server,
    workspace.onDidGrantWorkspaceTrust(() => client.sendNotification(METHODS.trust)),
  );
  await client.start();
  return server;
}
