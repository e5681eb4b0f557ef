import { posix } from 'node:path';
import { EventEmitter, Uri, window, workspace, type Disposable } from 'vscode';
import type { Answer, Query } from '../../../server/src/analysis/debugging';
import { messageOf } from '../../../server/src/base/problem';
import type { OptionChanges } from '../../../server/src/lsp/protocol';
import type { DebugLink } from '../debug/link';
import type { Server } from '../editor/server';
import type { Subject } from './messages';
import { uriOf } from './places';

/** Decides which run the panel shows: the debugger's while it is on, else that of the latest RISC-V file. */
export class Follower {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private file: Uri | undefined;
  private stops = 0;
  readonly subscriptions: Disposable[];

  constructor(
    private readonly editor: Server,
    private readonly debug: DebugLink,
  ) {
    this.subscriptions = [
      this.changed,
      window.onDidChangeActiveTextEditor(() => this.refresh()),
      editor.onDidChangeStatus(() => this.refresh()),
      debug.onDidChange((event) => {
        if (event === 'stopped') this.stops++;
        this.refresh();
      }),
    ];
    this.refresh();
  }

  get subject(): Subject | undefined {
    const { moment, running } = this.debug;
    if (moment) {
      const { position, cycle, furthest } = moment;
      const run = `stop ${this.stops}`;
      return { ...named(uriOf(moment.path)), run, busy: running, debugger: { position, cycle, furthest } };
    }
    const status = this.file && this.editor.status(this.file);
    if (!this.file || !status) return undefined;
    return {
      ...named(this.file),
      run: status.run === 0 ? undefined : `run ${status.run}`,
      busy: status.state === 'running' || status.state === 'outOfDate',
      partial: status.partial,
      fixes: status.fixes,
      error: status.state === 'errors' ? (status.message ?? 'The program has errors.') : undefined,
    };
  }

  /** Undefined if there is no run to ask at present. */
  async inspect(query: Query): Promise<Answer | undefined> {
    const { debug, editor, file } = this;
    const debugging = debug.moment !== undefined;
    try {
      if (debugging) return debug.running ? undefined : await debug.request<Answer>('hunch/inspect', query);
      return file && (await editor.inspect<Answer>(file, query));
    } catch (error) {
      const movedOn = debugging && (debug.running || !debug.moment);
      return movedOn ? undefined : { error: messageOf(error) };
    }
  }

  /** The files that the run on show has read. */
  async inputPaths(): Promise<readonly string[]> {
    const { debug, editor, file } = this;
    if (debug.moment) return (await debug.request<{ paths: string[] }>('hunch/inputs', {})).paths;
    return (file && editor.status(file)?.inputPaths) ?? [];
  }

  async setOptions(changes: OptionChanges): Promise<void> {
    if (this.file) await this.editor.setOptions(this.file, changes);
  }

  /** After a reload, goes back to a file whose tab is open but may not have been loaded yet. */
  async resume(uri: string): Promise<void> {
    if (this.file) return;
    this.file = Uri.parse(uri);
    await workspace.openTextDocument(this.file).then(undefined, () => (this.file = undefined));
  }

  private refresh(): void {
    const hasResults = (uri: Uri | undefined): boolean => uri !== undefined && !!this.editor.status(uri);
    const visible = window.visibleTextEditors.map(({ document }) => document.uri);
    this.file = [window.activeTextEditor?.document.uri, this.file, ...visible].find(hasResults) ?? this.file;
    this.changed.fire();
  }
}

function named(uri: Uri): Pick<Subject, 'uri' | 'name'> {
  return { uri: uri.toString(), name: posix.basename(uri.path) };
}
