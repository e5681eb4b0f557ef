/** What Hunch adds to the Debug Adapter Protocol. Shared by the adapter and the extension. */

export const DEBUG_TYPE = 'hunch';

/** Sent before each `stopped` event, and after each edit. Its body is a `Moment`. */
export const MOMENT_EVENT = 'hunch/moment';
/** Sent whenever the program starts to move, whoever asked. It has no body. */
export const RESUMED_EVENT = 'hunch/resumed';

export type Direction = 'forward' | 'backward';

/** The arguments of each custom request. All but `hunch/inspect` answer at once, and then send `stopped`. */
export interface CustomRequests {
  /** A query of the panel's, answered for the present moment. It fails while the program runs. */
  'hunch/inspect': object;
  'hunch/step': {
    readonly by: 'over' | 'in' | 'out' | 'instruction' | 'cycle' | 'branch' | 'mispredict';
    readonly direction?: Direction;
  };
  /** An instruction count, a clock cycle, or the k-th execution of the branch at an address or on a line. */
  'hunch/goTo':
    | { readonly position: number }
    | { readonly cycle: number }
    | { readonly execution: number; readonly pc: string }
    | { readonly execution: number; readonly file: string; readonly line: number };
}
