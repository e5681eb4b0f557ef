import {
  MarkupKind,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  type MarkupContent,
} from 'vscode-languageserver';
import type { InitializationOptions, Theme } from './protocol';
import { asSettings, type RawSettings } from './settings';
import { withoutMarkup } from './text/markdown';

export const C_LANGUAGES = ['c', 'cpp'];

/** What a C file gets. Everything else is left to the C tools. */
const FOR_C = ['didOpen', 'didChange', 'didClose', 'hover', 'inlayHint', 'codeLens', 'codeAction'];

/** The editor at the other end. It may offer nothing and answer nothing, so the server never waits for it. */
export class Client {
  readonly options: InitializationOptions;
  readonly capabilities: ClientCapabilities;
  readonly folderUris: readonly string[];
  /** Undefined for a client that shows no pictures. */
  theme: Theme | undefined;
  private sendsC = false;

  constructor(
    readonly connection: Connection,
    { initializationOptions, capabilities, workspaceFolders, rootUri }: InitializeParams,
  ) {
    this.options = asSettings(initializationOptions);
    this.capabilities = capabilities ?? {};
    this.theme = this.isExtension ? (this.options.theme ?? 'dark') : undefined;
    this.folderUris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
  }

  /** Whether it is Hunch's own extension, which has Hunch's commands. */
  get isExtension(): boolean {
    return this.options.extension === true;
  }

  hoverContent(markdown: string): MarkupContent {
    return this.capabilities.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) === false
      ? { kind: MarkupKind.PlainText, value: withoutMarkup(markdown) }
      : { kind: MarkupKind.Markdown, value: markdown };
  }

  /** Asks for hints and lenses to be requested again. */
  refresh(): void {
    const { inlayHint, codeLens } = this.capabilities.workspace ?? {};
    if (inlayHint?.refreshSupport) this.ask('workspace/inlayHint/refresh');
    if (codeLens?.refreshSupport) this.ask('workspace/codeLens/refresh');
  }

  askSettings(scopeUri: string, use: (settings: RawSettings) => void): void {
    if (!this.capabilities.workspace?.configuration) return;
    this.ask('workspace/configuration', { items: [{ scopeUri, section: 'hunch' }] }, (answer) => {
      if (Array.isArray(answer) && answer[0]) use(asSettings(answer[0]));
    });
  }

  askForSettingChanges(): void {
    if (!this.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration) return;
    this.register(['workspace/didChangeConfiguration'], { section: 'hunch' });
  }

  /** C files are sent to the server only once one has been annotated. */
  askForCFiles(): void {
    if (this.sendsC || !this.capabilities.textDocument?.synchronization?.dynamicRegistration) return;
    this.sendsC = true;
    const documentSelector = C_LANGUAGES.map((language) => ({ scheme: 'file', language }));
    const methods = FOR_C.map((name) => `textDocument/${name}`);
    this.register(methods, { documentSelector, syncKind: TextDocumentSyncKind.Incremental });
  }

  private register(methods: readonly string[], registerOptions: object): void {
    const registrations = methods.map((method) => ({ id: `hunch ${method}`, method, registerOptions }));
    this.ask('client/registerCapability', { registrations });
  }

  private ask(method: string, params?: object, use?: (answer: unknown) => void): void {
    const answer = params ? this.connection.sendRequest(method, params) : this.connection.sendRequest(method);
    answer.then(use, () => undefined);
  }
}
