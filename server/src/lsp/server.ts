import {
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  type Connection,
  type InitializeParams,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { CAPABILITIES } from './capabilities';
import { Client } from './client';
import { OpenFiles } from './open-files';
import { Publisher } from './publisher';
import { answerRequests } from './requests';
import { followClient } from './sync';
import { WorkerHost } from './worker-host';
import { Workspace } from './workspace';

export function serve(connection: Connection, workerScript: string): void {
  const documents = new TextDocuments(TextDocument);
  // Started first, so that it loads while the client is still saying hello.
  const worker = new WorkerHost(workerScript, {
    log: (text) => connection.console.log(text),
    lost(message) {
      connection.console.error(message);
      void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
    },
  });
  connection.onInitialize((params: InitializeParams) => {
    const client = new Client(connection, params);
    const workspace: Workspace = new Workspace(new OpenFiles(documents), worker, () => publisher.update());
    const publisher = new Publisher(client, workspace);
    followClient(client, documents, workspace);
    answerRequests(client, workspace);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'hunch' } };
  });
  documents.listen(connection);
  connection.listen();
}
