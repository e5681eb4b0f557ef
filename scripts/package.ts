import { packExtension } from './vscode/vsix';

console.log(packExtension());
