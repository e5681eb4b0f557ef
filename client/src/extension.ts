import type { ExtensionContext } from 'vscode';
import { activateDebugger } from './debug/activate';
import { activateEditor } from './editor/activate';
import { activateExamples } from './examples';
import { activatePanel } from './panel/activate';

export async function activate(context: ExtensionContext): Promise<void> {
  activateExamples(context);
  const debug = activateDebugger(context);
  const editor = await activateEditor(context, debug);
  activatePanel(context, editor, debug);
}
