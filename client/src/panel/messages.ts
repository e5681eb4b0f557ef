// What passes between the extension and the panel's page. Both import this, so it holds only types.
import type { Answer, Query, SourceLine, Moment, Direction } from '../../../server/src/analysis/debugging';
import type { Fix, OptionChanges } from '../../../server/src/analysis/session';
import type { CsvCell } from '../../../server/src/base/csv';

/** The run that the panel shows. */
export interface Subject {
  readonly uri: string;
  readonly name: string;
  /** Differs whenever the answers would. Absent while there is no run to ask about. */
  readonly run?: string;
  /** A newer run is under way, or the debugger's program is moving. */
  readonly busy: boolean;
  /** It is only the start of a slow run. */
  readonly partial?: boolean;
  /** Why the program cannot run. */
  readonly error?: string;
  /** Changes of model that were measured to help a branch. */
  readonly fixes?: readonly Fix[];
  /** Present while the debugger is on. */
  readonly debugger?: Pick<Moment, 'position' | 'cycle' | 'furthest'>;
}

export type ToPage =
  | { readonly type: 'subject'; readonly subject?: Subject }
  | { readonly type: 'select'; readonly line: SourceLine }
  /** No answer means that the run has gone; another subject follows. */
  | { readonly type: 'answer'; readonly id: number; readonly answer?: Answer };

export type FromPage =
  | { readonly type: 'ready' }
  | { readonly type: 'query'; readonly id: number; readonly query: Query }
  | { readonly type: 'reveal'; readonly line: SourceLine }
  /** The line about to run at a scrubbed moment; none at the end of the run. */
  | { readonly type: 'point'; readonly line?: SourceLine }
  | { readonly type: 'setOptions'; readonly changes: OptionChanges }
  | { readonly type: 'goTo'; readonly position: number }
  | { readonly type: 'runToMispredict'; readonly direction: Direction }
  | { readonly type: 'showProblems' }
  | { readonly type: 'openExample' }
  | { readonly type: 'saveCsv'; readonly name: string; readonly rows: readonly (readonly CsvCell[])[] }
  | { readonly type: 'saveSvg'; readonly name: string; readonly svg: string };
