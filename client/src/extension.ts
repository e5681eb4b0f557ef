import type { ExtensionContext } from 'vscode';
import { activateDebugger } from './debug/activate';
import { activateEditor } from './editor/activate';
import { activatePanel } from './panel/activate';

export async function activate(context: ExtensionContext): Promise<void> {
  const debug = activateDebugger(context);
  const editor = await activateEditor(context, debug);
  activatePanel(context, editor, debug);
}
