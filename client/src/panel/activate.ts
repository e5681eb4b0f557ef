import { commands, Uri, ViewColumn, window, type ExtensionContext, type WebviewPanel } from 'vscode';
import type { DebugLink } from '../debug/link';
import type { Server } from '../editor/server';
import { Follower } from './follower';
import { Panel } from './panel';

const VIEW_TYPE = 'hunch.panel';

/** Offers the predictor panel. There is one at most. */
export function activatePanel(context: ExtensionContext, editor: Server, debug: DebugLink): void {
  const follower = new Follower(editor, debug);
  let open: WebviewPanel | undefined;
  const adopt = (view: WebviewPanel): void => {
    open?.dispose();
    open = view;
    view.iconPath = Uri.joinPath(context.extensionUri, 'client', 'media', 'icon.png');
    const panel = new Panel(view, context.extensionUri, follower, debug);
    view.onDidDispose(() => {
      panel.dispose();
      open = undefined;
    });
  };
  context.subscriptions.push(
    ...follower.subscriptions,
    commands.registerCommand('hunch.openPanel', () => {
      if (open) return open.reveal();
      // The editor keeps the focus, so that typing and F5 still go to the program.
      const place = { viewColumn: ViewColumn.Beside, preserveFocus: true };
      adopt(window.createWebviewPanel(VIEW_TYPE, 'Predictor Panel', place));
    }),
    window.registerWebviewPanelSerializer(VIEW_TYPE, {
      async deserializeWebviewPanel(view, state: { uri?: string } | undefined) {
        adopt(view);
        if (state?.uri) await follower.resume(state.uri);
      },
    }),
  );
}
