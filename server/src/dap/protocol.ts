// What Hunch adds to the Debug Adapter Protocol. Shared by the adapter and the extension.
import type { Direction, Stride } from '../analysis/debugging';

export const DEBUG_TYPE = 'hunch';

/** Sent before each `stopped` event, and after each edit. Its body is a `Moment`. */
export const MOMENT_EVENT = 'hunch/moment';
/** Sent whenever the program starts to move, whoever asked. It has no body. */
export const RESUMED_EVENT = 'hunch/resumed';

/** The arguments of each custom request. Those that move answer at once, and then send `stopped`. */
export interface CustomRequests {
  /** A query of the panel's, answered for the present moment. It fails while the program runs. */
  'hunch/inspect': object;
  /** The paths of the files that the run has read. */
  'hunch/inputs': object;
  'hunch/step': {
    readonly by: Stride;
    readonly direction?: Direction;
  };
  /** An instruction count, a clock cycle, or the k-th execution of the branch at an address or on a line. */
  'hunch/goTo':
    | { readonly position: number }
    | { readonly cycle: number }
    | { readonly execution: number; readonly pc: string }
    | { readonly execution: number; readonly file: string; readonly line: number };
}

/** Besides these, every option key is a launch argument. */
export interface LaunchArguments {
  /** A path, or the URI of an untitled document that is in `unsaved`. */
  readonly program?: string;
  /** With `auto` it stops on the first line, unless a breakpoint is set. */
  readonly stopOnEntry?: boolean | 'auto';
  readonly noDebug?: boolean;
  /** What relative paths start from. */
  readonly cwd?: string;
  /** The folder whose files the program may read and write. */
  readonly folder?: string;
  /** The editor's settings, which `hunch.json`, comments and launch arguments override. */
  readonly settings?: Readonly<Record<string, unknown>>;
  /** Text to use in place of what is on disk, by path. */
  readonly unsaved?: Readonly<Record<string, string>>;
}
