// What Hunch adds to the Language Server Protocol. The client imports this, so it holds only names and types.
import type { OptionChanges, Fix, ProgramSummary, Totals } from '../analysis/session';

export type { OptionChanges };

export const METHODS = {
  /** Server to client: a `Status`. The `$/` lets other clients ignore it without a word. */
  status: '$/hunch/status',
  /** `InspectParams` to the Inspector's answer, or null if the file has no finished run. */
  inspect: 'hunch/inspect',
  /** `SetOptionsParams` to the WorkspaceEdit that the client should apply, or null if none is needed. */
  setOptions: 'hunch/setOptions',
  /** `{ key }` to the `Choice`s for that option. */
  choices: 'hunch/choices',
  /** Client to server: `AnnotateParams`. */
  annotate: 'hunch/annotate',
  /** Client to server: `{ moment }` at each stop of the debugger, and `{}` when it runs or ends. */
  moment: 'hunch/moment',
  /** Client to server: the user has trusted the workspace. */
  trust: 'hunch/trust',
  /** Client to server: `{ theme }`, when the colour theme changes. */
  theme: 'hunch/theme',
} as const;

/** Commands of the extension's that the server's code actions name. */
export const COMMANDS = {
  /** Takes a URI. */
  openFile: 'hunch.openFile',
  /** Takes a URI and `OptionChanges`. */
  setOptions: 'hunch.setOptions',
} as const;

/** All optional: a client that sends none gets the default settings, in an untrusted workspace. */
export interface InitializationOptions {
  readonly trusted?: boolean;
  /** The client is Hunch's own extension, so hovers may hold pictures and actions may name its commands. */
  readonly extension?: boolean;
  readonly theme?: Theme;
  /** The `hunch` section of the settings. */
  readonly settings?: Readonly<Record<string, unknown>>;
}

/** The background that pictures in hovers are drawn on. */
export type Theme = 'dark' | 'light';

/** Where the results shown in one open file stand. */
export interface Status {
  readonly uri: string;
  /**
   * - `running`: a run is under way, and any results are its own so far
   * - `fresh`: the results are of the text as it is
   * - `outOfDate`: they are of an earlier text or earlier options, and a new run is under way
   * - `errors`: the program cannot run; earlier results, if any, are still shown
   * - `none`: the file was closed, or is not RISC-V assembly
   */
  readonly state: 'running' | 'fresh' | 'outOfDate' | 'errors' | 'none';
  /** Differs whenever `inspect` would answer from another run. 0 while there is none. */
  readonly run: number;
  /** The program that the results are of: this file, one that includes it, or a C file's executable. */
  readonly programUri?: string;
  /** The other files that the program's text comes from. */
  readonly includedUris?: readonly string[];
  /** Every file that the run read or looked for, which no export may replace. */
  readonly inputPaths?: readonly string[];
  /** For `errors`, the first of them. */
  readonly message?: string;
  /** The instructions retired so far by a long run. */
  readonly progress?: number;
  /** Whether the results are of only the start of a slow run. */
  readonly partial?: boolean;
  readonly totals?: Totals;
  readonly program?: ProgramSummary;
  /** Present once they have been measured, which is after the run. */
  readonly fixes?: readonly Fix[];
  /** Whether `totals` and `heat` are of the debugger's moment rather than the end of the run. */
  readonly atMoment?: boolean;
  /** The lines that lose cycles, counted from 0, with a level from 1 (little) to 3 (much). */
  readonly heat: readonly { readonly line: number; readonly level: 1 | 2 | 3 }[];
}

export interface InspectParams<Query = unknown> {
  readonly uri: string;
  readonly query: Query;
}

export interface SetOptionsParams {
  readonly uri: string;
  readonly changes: OptionChanges;
}

export interface AnnotateParams {
  /** A C file. */
  readonly uri: string;
  /** The ELF file, or the assembly with `.loc` lines, that it was compiled to. Absent to stop annotating. */
  readonly programUri?: string;
}
