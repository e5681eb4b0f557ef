import { isDeepStrictEqual } from 'node:util';
import type { Moment } from '../analysis/debugging';
import { debugStop, type DebugStop } from './debug-stop';
import { LiveProgram } from './live-program';
import type { OpenFiles } from './open-files';
import { readSettings, type RawSettings, type Settings } from './settings';
import { stampOf } from './stamp';
import { View } from './view';
import type { RunRequest } from './worker/messages';
import type { WorkerHost } from './worker-host';

/** The programs that are being followed, and what makes each run again. */
export class Workspace {
  stop: DebugStop | undefined;
  /** Until the client says otherwise, no code of the workspace's runs and nothing outside it is read. */
  private isTrusted = false;
  /** By home. */
  private readonly byHome = new Map<string, LiveProgram>();
  private readonly views = new Map<string, View>();
  private commonSettings: RawSettings = {};
  private readonly ownSettings = new WeakMap<LiveProgram, RawSettings>();

  constructor(
    readonly files: OpenFiles,
    readonly worker: WorkerHost,
    private readonly onChange: () => void,
  ) {}

  changed(): void {
    this.views.clear();
    this.onChange();
  }

  /** Undefined for a file that is part of no program. */
  view(path: string): View | undefined {
    const program = this.views.has(path) ? undefined : this.programFor(path);
    if (program) this.views.set(path, new View(path, program, this));
    return this.views.get(path);
  }

  /** A view of each program's home. */
  openViews(): View[] {
    return this.programs.flatMap(({ home }) => this.view(home) ?? []);
  }

  /** With no moment, the debugger has ended. */
  stopAt(moment: Moment | undefined): void {
    this.stop = moment && debugStop(moment, this.stop, this.files);
    this.changed();
  }

  get programs(): LiveProgram[] {
    return [...this.byHome.values()];
  }

  /** The program whose results a file shows: the largest that includes or links it, or else its own. */
  private programFor(path: string): LiveProgram | undefined {
    const own = this.byHome.get(path);
    const users = this.programs.filter((other) => other.shows(path) && !own?.shows(other.home));
    const size = ({ index }: LiveProgram): number => index?.texts.size ?? 0;
    return users.sort((a, b) => size(b) - size(a))[0] ?? own;
  }

  follow(path: string, home = path): LiveProgram {
    this.byHome.get(home)?.dispose();
    const program = new LiveProgram(path, home, this);
    this.byHome.set(home, program);
    program.invalidate(0);
    return program;
  }

  unfollow(home: string): void {
    this.byHome.get(home)?.dispose();
    this.byHome.delete(home);
    this.changed();
  }

  /** A document was edited, or was opened or closed with text other than the programs read. */
  textChanged(path: string): void {
    const text = this.files.at(path)?.getText();
    for (const program of this.programs) {
      // A C file's edits mean nothing until it is compiled.
      if (!program.mayDependOn(path) || (program.path !== program.home && program.shows(path))) continue;
      if (path === program.path || text === undefined || text !== program.current.index?.texts.get(path)) {
        program.invalidate(this.settingsOf(program).editor.delay);
      }
    }
    this.changed();
  }

  /** Runs again whatever read a file that has since changed on disk. */
  checkDisk(): void {
    for (const program of this.programs) {
      const hasChanged = ([path, stamp]: [string, string]): boolean =>
        !this.files.at(path) && stampOf(path) !== stamp;
      if ([...program.current.stamps].some(hasChanged)) program.invalidate(0);
    }
  }

  trust(): void {
    this.isTrusted = true;
    this.runAll();
  }

  setFolders(folders: readonly string[]): void {
    this.files.folders = folders;
    this.runAll();
  }

  /** Sets one program's settings, or with no program everyone's. */
  configure(settings: RawSettings, only?: LiveProgram): void {
    for (const program of this.programs.filter((program) => program === (only ?? program))) {
      if (!isDeepStrictEqual(settings, this.rawSettingsOf(program))) program.invalidate(0);
      this.ownSettings.set(program, settings);
    }
    if (!only) this.commonSettings = settings;
  }

  settingsOf(program: LiveProgram): Settings {
    return readSettings(this.rawSettingsOf(program));
  }

  requestFor(program: LiveProgram): RunRequest {
    const { files } = this;
    const { path, home, overrides } = program;
    return {
      path,
      sourcePath: home === path ? undefined : home,
      unsaved: files.texts(),
      settings: this.rawSettingsOf(program),
      overrides,
      baseFolder: files.folderOf(home),
      confineTo: this.isTrusted ? undefined : [...files.confinement(path), ...files.confinement(home)],
    };
  }

  private rawSettingsOf(program: LiveProgram): RawSettings {
    return this.ownSettings.get(program) ?? this.commonSettings;
  }

  private runAll(): void {
    for (const program of this.programs) program.invalidate(0);
  }
}
