import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  StreamMessageReader,
  StreamMessageWriter,
  createMessageConnection,
  type Diagnostic,
  type Hover,
  type InlayHint,
  type PublishDiagnosticsParams,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { METHODS, type Status } from '../../server/src/lsp/protocol';
import { HUNCH } from '../support/paths';
import { PATIENCE_MS } from '../support/patience';

export interface Setup {
  /** Added to the parameters of `initialize`. */
  initialize?: (client: TestClient) => object;
  nodeFlags?: string[];
  /** By default the server's requests are never answered. */
  answer?: (method: string, params: unknown) => unknown;
}

/** `hunch lsp --stdio` with a scratch folder, driven by a client that offers nothing unless told to. */
export class TestClient {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'hunch lsp é ')));
  /** Every notification and request from the server, in order. */
  readonly heard: { method: string; params: unknown }[] = [];
  readonly process;
  private readonly connection;
  private readonly listeners = new Set<() => void>();
  private readonly opened: string[] = [];
  private count = 0;

  private constructor({ nodeFlags = [], answer }: Setup) {
    this.process = spawn(process.execPath, [...nodeFlags, HUNCH, 'lsp', '--stdio'], {
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    const { stdin, stdout } = this.process;
    this.connection = createMessageConnection(
      new StreamMessageReader(stdout),
      new StreamMessageWriter(stdin),
    );
    const hear = (method: string, params: unknown) => {
      this.heard.push({ method, params });
      this.listeners.forEach((listener) => listener());
    };
    this.connection.onNotification(hear);
    this.connection.onRequest((method, params) => {
      hear(method, params);
      return answer ? (answer(method, params) ?? null) : new Promise(() => {});
    });
    this.connection.listen();
  }

  static async start(setup: Setup = {}) {
    const client = new TestClient(setup);
    const params = { processId: null, rootUri: null, capabilities: {}, ...setup.initialize?.(client) };
    await client.request('initialize', params);
    client.notify('initialized', {});
    return client;
  }

  request<T>(method: string, params: object) {
    return this.connection.sendRequest<T>(method, params);
  }

  notify(method: string, params: object) {
    void this.connection.sendNotification(method, params);
  }

  uri(name: string) {
    return pathToFileURL(join(this.folder, name)).href;
  }

  write(name: string, content: string | Uint8Array) {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  /** Opens a document that need not be on disk. `name` may be a URI. */
  open(text: string, name = `program${++this.count}.s`, languageId = 'riscv') {
    const uri = name.includes(':') ? name : this.uri(name);
    this.notify('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } });
    this.opened.push(uri);
    return new TestDocument(this, uri, text);
  }

  /** Also forgets all that was heard. */
  async closeAll() {
    for (const uri of this.opened.splice(0)) this.notify('textDocument/didClose', { textDocument: { uri } });
    await this.request('workspace/symbol', { query: '' });
    this.heard.length = 0;
  }

  /** The latest message with this method that `isAbout` picks, once it `fits`. */
  latest<T>(method: string, isAbout: (params: T) => boolean, fits: (params: T) => unknown = () => true) {
    const look = () =>
      this.heard.findLast((m) => m.method === method && isAbout(m.params as T))?.params as T | undefined;
    return new Promise<T>((resolve, reject) => {
      const timer = setTimeout(
        () => reject(new Error(`gave up on ${method}: ${JSON.stringify(look())}`)),
        PATIENCE_MS,
      );
      const check = () => {
        const params = look();
        if (!params || !fits(params)) return;
        clearTimeout(timer);
        this.listeners.delete(check);
        resolve(params);
      };
      this.listeners.add(check);
      check();
    });
  }

  published(uri: string, fits?: (params: PublishDiagnosticsParams) => unknown) {
    return this.latest<PublishDiagnosticsParams>(
      'textDocument/publishDiagnostics',
      (params) => params.uri === uri,
      fits,
    );
  }

  /** Returns the server's exit status. */
  async stop() {
    const exited = new Promise((resolve) => this.process.once('exit', resolve));
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    rmSync(this.folder, { recursive: true, force: true });
    return exited.finally(() => this.connection.dispose());
  }
}

export class TestDocument {
  version = 1;

  constructor(
    private readonly client: TestClient,
    readonly uri: string,
    public text: string,
  ) {}

  /** The start of `text`, or the place in it that a `|` marks. */
  at(text: string) {
    const offset = this.text.indexOf(text.replace('|', ''));
    if (offset < 0) throw new Error(`no '${text}' in the document`);
    return this.model.positionAt(offset + Math.max(0, text.indexOf('|')));
  }

  /** Sends one incremental change. */
  replace(old: string, text: string) {
    const range = { start: this.at(old), end: this.at(`${old}|`) };
    this.change(
      this.text.replace(old, () => text),
      { range, text },
    );
  }

  change(text: string, change: object = { text }) {
    this.text = text;
    const textDocument = { uri: this.uri, version: ++this.version };
    this.client.notify('textDocument/didChange', { textDocument, contentChanges: [change] });
  }

  apply(edit: WorkspaceEdit | undefined) {
    this.change(TextDocument.applyEdits(this.model, edit?.changes?.[this.uri] ?? []));
  }

  close() {
    this.client.notify('textDocument/didClose', { textDocument: { uri: this.uri } });
  }

  /** Those of the present version, once one of them matches `pattern`, if that is given. */
  async diagnostics(pattern?: RegExp) {
    const matches = (all: Diagnostic[]) =>
      !pattern || all.some(({ message }) => pattern.test(message as string));
    const published = await this.client.published(
      this.uri,
      (p) => p.version === this.version && matches(p.diagnostics),
    );
    return published.diagnostics as (Diagnostic & { message: string })[];
  }

  status(fits?: (status: Status) => unknown) {
    return this.client.latest<Status>(METHODS.status, ({ uri }) => uri === this.uri, fits);
  }

  /** A `textDocument/` request, at the position of `where`. */
  ask<T>(method: string, where?: string, more: object = {}) {
    const position = where === undefined ? undefined : this.at(where);
    const range = position
      ? { start: position, end: position }
      : { start: this.at(''), end: this.model.positionAt(Infinity) };
    return this.client.request<T>(`textDocument/${method}`, {
      textDocument: { uri: this.uri },
      position,
      range,
      ...more,
    });
  }

  async hover(where: string) {
    return ((await this.ask<Hover | null>('hover', where))?.contents as { value: string } | undefined)?.value;
  }

  /** By line, counted from 0. */
  async hints() {
    const hints = (await this.ask<InlayHint[] | null>('inlayHint')) ?? [];
    return Object.fromEntries(hints.map(({ position, label }) => [position.line, label]));
  }

  private get model() {
    return TextDocument.create(this.uri, 'riscv', this.version, this.text);
  }
}
