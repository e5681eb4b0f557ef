import {
  commands,
  type Uri,
  ViewColumn,
  window,
  type Disposable,
  type TextEditor,
  type WebviewPanel,
} from 'vscode';
import { toCsv } from '../../../server/src/base/csv';
import type { DebugLink } from '../debug/link';
import { notificationOf } from '../notification';
import { saveExport } from './export';
import type { Follower } from './follower';
import type { FromPage, ToPage } from './messages';
import { loadPage } from './page';
import { cursorOf, reveal } from './places';
import { Pointer } from './pointer';

const STOP_EXPECTED_MS = 1000;

/** Carries messages between one webview and the rest of the extension. */
export class Panel implements Disposable {
  private readonly subscriptions: Disposable[];
  private readonly pointer = new Pointer();
  private disposed = false;
  private keepsFocusUntil = 0;

  constructor(
    private readonly view: WebviewPanel,
    extension: Uri,
    private readonly follower: Follower,
    private readonly debug: DebugLink,
  ) {
    this.subscriptions = [
      this.pointer,
      view.onDidChangeViewState(() => view.visible || this.pointer.show(undefined)),
      follower.onDidChange(() => this.post({ type: 'subject', subject: follower.subject })),
      window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        // Without a kind, the cursor was only pushed along by an edit.
        if (kind !== undefined) this.select(textEditor);
      }),
      window.onDidChangeActiveTextEditor((editor) => {
        if (!editor || Date.now() > this.keepsFocusUntil) return;
        this.keepsFocusUntil = 0;
        view.reveal();
      }),
      view.webview.onDidReceiveMessage((message: FromPage) => this.receive(message).catch(complain)),
    ];
    loadPage(view.webview, extension);
  }

  dispose(): void {
    this.disposed = true;
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private async receive(message: FromPage): Promise<unknown> {
    const { follower, debug } = this;
    switch (message.type) {
      case 'ready':
        return this.post({ type: 'subject', subject: follower.subject });
      case 'query':
        return this.post({ type: 'answer', id: message.id, answer: await follower.inspect(message.query) });
      case 'reveal':
        this.keepsFocusUntil = 0;
        return reveal(message.line, this.view.viewColumn);
      case 'point':
        return this.pointer.show(message.line);
      case 'setOptions':
        return follower.setOptions(message.changes);
      case 'goTo':
        this.keepFocus();
        return debug.request('hunch/goTo', { position: message.position });
      case 'runToMispredict':
        this.keepFocus();
        return debug.request('hunch/step', { by: 'mispredict', direction: message.direction });
      case 'showProblems':
        return commands.executeCommand('workbench.actions.view.problems');
      case 'openExample':
        return this.openExample();
      case 'saveCsv':
        return saveExport(follower, message.name, 'csv', toCsv(message.rows));
      case 'saveSvg':
        return saveExport(follower, message.name, 'svg', message.svg);
    }
  }

  private async openExample(): Promise<void> {
    await commands.executeCommand('hunch.openExample');
    // It opens on top of the panel, which had the focus.
    const covered = window.activeTextEditor?.viewColumn === this.view.viewColumn;
    if (covered) this.view.reveal(ViewColumn.Beside, true);
  }

  /** VS Code focuses the editor at each stop, which would take the keyboard away from the timeline. */
  private keepFocus(): void {
    this.keepsFocusUntil = Date.now() + STOP_EXPECTED_MS;
  }

  private select(editor: TextEditor): void {
    // Output channels are text editors too, but have no column.
    if (editor.viewColumn !== undefined) this.post({ type: 'select', line: cursorOf(editor) });
  }

  private post(message: ToPage): void {
    if (!this.disposed) void this.view.webview.postMessage(message);
  }
}

function complain(error: unknown): void {
  void window.showErrorMessage(notificationOf(error));
}
