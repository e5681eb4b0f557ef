import {
  ColorThemeKind,
  EventEmitter,
  Uri,
  window,
  workspace,
  type Disposable,
  type ExtensionContext,
  type InlayHint,
} from 'vscode';
import { LanguageClient, State, TransportKind } from 'vscode-languageclient/node';
import {
  METHODS,
  type InitializationOptions,
  type OptionChanges,
  type Status,
  type Theme,
} from '../../../server/src/lsp/protocol';

/** The language server's process, and the latest status that it gave for each file. */
export class Server implements Disposable {
  readonly client: LanguageClient;
  private readonly statuses = new Map<string, Status>();
  private readonly changed = new EventEmitter<Status>();
  /** `Status.uri` is the document's `uri.toString()`. */
  readonly onDidChangeStatus = this.changed.event;

  constructor(context: ExtensionContext) {
    this.client = new LanguageClient(
      'hunch',
      'Hunch',
      { module: context.asAbsolutePath('dist/lsp.js'), transport: TransportKind.ipc },
      {
        // Not `git:` and the like, whose old versions of a file would fill the Problems view.
        documentSelector: ['file', 'untitled', 'vscode-vfs'].map((scheme) => ({ language: 'riscv', scheme })),
        initializationOptions: (): InitializationOptions => ({
          trusted: workspace.isTrusted,
          extension: true,
          theme: activeTheme(),
          settings: { ...workspace.getConfiguration().get<object>('hunch') },
        }),
        middleware: {
          provideInlayHints: async (document, range, token, next) =>
            (await next(document, range, token))?.map(setOff),
        },
      },
    );
    this.client.onNotification(METHODS.status, (status: Status) => this.receive(status));
    this.client.onDidChangeState(({ newState }) => {
      if (newState !== State.Stopped) return;
      for (const uri of [...this.statuses.keys()]) this.receive({ uri, state: 'none', run: 0, heat: [] });
    });
  }

  /** Undefined for a file that has no results and will get none. */
  status(uri: Uri): Status | undefined {
    return this.statuses.get(uri.toString());
  }

  /** Asks about the file's latest finished run. Undefined if there is none. */
  async inspect<Answer>(uri: Uri, query: unknown): Promise<Answer | undefined> {
    const params = { uri: uri.toString(), query };
    return (await this.client.sendRequest<Answer | null>(METHODS.inspect, params)) ?? undefined;
  }

  /** Writes keys into the file's `# hunch:` comment, as one edit that can be undone. */
  async setOptions(uri: Uri, changes: OptionChanges): Promise<void> {
    // JSON would drop a key that is undefined.
    const entries = Object.entries(changes).map(([key, value]) => [key, value ?? null]);
    const params = { uri: uri.toString(), changes: Object.fromEntries(entries) };
    const answer = await this.client.sendRequest<object | null>(METHODS.setOptions, params);
    const edit = await this.client.protocol2CodeConverter.asWorkspaceEdit(answer);
    if (edit) await workspace.applyEdit(edit);
  }

  /** A server that is down has nothing to be told. */
  notify(method: string, params: object): void {
    this.client.sendNotification(method, params).catch(() => undefined);
  }

  dispose(): void {
    this.changed.dispose();
    void this.client.dispose();
  }

  private receive(given: Status): void {
    const status = { ...given, uri: Uri.parse(given.uri).toString() };
    if (status.state === 'none') this.statuses.delete(status.uri);
    else this.statuses.set(status.uri, status);
    this.changed.fire(status);
  }
}

export function activeTheme(): Theme {
  const { kind } = window.activeColorTheme;
  return kind === ColorThemeKind.Light || kind === ColorThemeKind.HighContrastLight ? 'light' : 'dark';
}

/** VS Code pads a hint by only a hair, which lets its first digit run into the label before it. */
function setOff(hint: InlayHint): InlayHint {
  if (typeof hint.label === 'string') hint.label = ` ${hint.label} `;
  return hint;
}
