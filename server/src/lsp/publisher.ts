import { isDeepStrictEqual } from 'node:util';
import type { Diagnostic } from 'vscode-languageserver';
import type { Client } from './client';
import { diagnosticsOf } from './features/diagnostics';
import { statusOf } from './features/status';
import type { LiveProgram } from './live-program';
import { METHODS, type Status } from './protocol';
import type { View } from './view';
import type { Workspace } from './workspace';

/** From here on, a run that has not finished marks the earlier one's diagnostics as out of date. */
const SLOW_RUN_MS = 1000;

/** What the client was last told about one file. */
interface Told {
  readonly uri: string;
  /** All that it was worked out from. */
  basis?: readonly unknown[];
  published?: { readonly version?: number; readonly diagnostics: Diagnostic[] };
  /** Whether those held problems other than the run's own. */
  hadProblems?: boolean;
  status?: Status;
}

/** Pushes diagnostics and statuses as they change, and has hints and lenses asked for again. */
export class Publisher {
  private readonly told = new Map<string, Told>();

  constructor(
    private readonly client: Client,
    private readonly workspace: Workspace,
  ) {}

  update(): void {
    const { workspace } = this;
    const shown = workspace.programs.flatMap(({ home, index }) => [home, ...(index?.texts.keys() ?? [])]);
    let needsRefresh = false;
    for (const path of new Set([...this.told.keys(), ...shown])) {
      const view = workspace.view(path);
      const before = this.told.get(path)?.status;
      if (this.told.get(path)?.uri !== view?.document.uri) this.withdraw(path);
      if (view) this.tell(view);
      needsRefresh ||= changesHints(before, this.told.get(path)?.status);
    }
    if (needsRefresh) this.client.refresh();
  }

  private tell(view: View): void {
    const { program, path, document } = view;
    const told = this.told.get(path) ?? { uri: document.uri };
    this.told.set(path, told);
    const version = view.files.at(path)?.version;
    const basis = [program, program.revision, version, view.moment];
    if (basis.every((part, i) => part === told.basis?.[i])) return;
    told.basis = basis;
    if (isWorthPublishing(program, told)) this.publish(told, view, version);
    this.tellStatus(told, version === undefined ? undefined : statusOf(view));
  }

  private publish(told: Told, view: View, version: number | undefined): void {
    const { isSettled, problems } = view.program;
    const diagnostics = diagnosticsOf(view);
    told.hadProblems = problems.length > 0;
    // An open document hears of each version that settles, if only that it is clean.
    const isDue = isSettled && version !== undefined && version !== told.published?.version;
    if (!isDue && isDeepStrictEqual(diagnostics, told.published?.diagnostics ?? [])) return;
    told.published = { version, diagnostics };
    void this.client.connection.sendDiagnostics({ uri: told.uri, version, diagnostics });
  }

  private tellStatus(told: Told, status: Status | undefined): void {
    if (isDeepStrictEqual(status, told.status)) return;
    told.status = status;
    const none: Status = { uri: told.uri, state: 'none', run: 0, heat: [] };
    void this.client.connection.sendNotification(METHODS.status, status ?? none);
  }

  private withdraw(path: string): void {
    const told = this.told.get(path);
    if (!told) return;
    this.told.delete(path);
    this.tellStatus(told, undefined);
    if (told.published) void this.client.connection.sendDiagnostics({ uri: told.uri, diagnostics: [] });
  }
}

/** A short run is published once, whole. A long one does not hold back what the assembler said. */
function isWorthPublishing(program: LiveProgram, { hadProblems }: Told): boolean {
  const { progress } = program.current;
  if (program.isSettled) return true;
  if (!progress) return false;
  return hadProblems === true || program.problems.length > 0 || progress.milliseconds >= SLOW_RUN_MS;
}

function changesHints(before: Status | undefined, after: Status | undefined): boolean {
  return before?.state !== after?.state || before?.run !== after?.run || before?.totals !== after?.totals;
}
