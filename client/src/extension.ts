import type { ExtensionContext } from 'vscode';
import { registerCommands } from './debug/commands';
import { narrowDebugHover } from './debug/hover';
import { registerLaunching } from './debug/launching';
import { DebugLink } from './debug/link';
import { showBranchNotes } from './debug/notes';
import { activateEditor } from './editor/activate';
import { activateExamples } from './examples';
import { activatePanel } from './panel/activate';

export async function activate(context: ExtensionContext): Promise<void> {
  activateExamples(context);
  const debug = new DebugLink();
  context.subscriptions.push(
    ...debug.subscriptions,
    ...showBranchNotes(debug),
    ...narrowDebugHover(debug),
    ...registerLaunching(context),
    ...registerCommands(debug),
  );
  activatePanel(context, await activateEditor(context, debug), debug);
}
