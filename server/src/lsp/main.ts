import { join } from 'node:path';
import { createConnection } from 'vscode-languageserver/node';
import { serve } from './server';

// VS Code names a transport on the command line; stdin and stdout serve when nobody does.
const hasTransport = process.argv.some((argument) => /^--(stdio|node-ipc|socket|pipe)\b/.test(argument));
const connection = hasTransport ? createConnection() : createConnection(process.stdin, process.stdout);
serve(connection, join(__dirname, 'lsp-worker.js'));
