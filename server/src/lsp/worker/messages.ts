// What passes between the language server and its worker.
import type { BranchView, Answer, Query } from '../../analysis/debugging';
import type { Fix, LineReport, ProgramSummary, Totals, RunProblem } from '../../analysis/session';
import type { Problem } from '../../base/problem';
import type { RawSettings } from '../settings';
import type { SourceIndex } from '../../analysis/language';

/** All that decides a run, but for the files on disk. */
export interface RunRequest {
  readonly path: string;
  /** The C file whose lines the results should name, if they are not to name the program's own. */
  readonly sourcePath?: string;
  /** The text of open documents, by path. */
  readonly unsaved: ReadonlyMap<string, string>;
  readonly settings: RawSettings;
  readonly overrides: RawSettings;
  /** The workspace folder that paths in the settings start from. */
  readonly baseFolder?: string;
  /** Present in an untrusted workspace: the only folders that may be read. */
  readonly confineTo?: readonly string[];
}

export interface RunOrder {
  readonly type: 'run';
  readonly id: number;
  readonly request: RunRequest;
}

export interface InspectOrder {
  readonly type: 'inspect';
  readonly id: number;
  readonly query: Query;
  /** The run's id, and the way to make it again if the worker no longer has it. */
  readonly run: number;
  readonly request: RunRequest;
}

export type Order =
  RunOrder | InspectOrder | { readonly type: 'cancel'; readonly id: number; readonly keep: boolean };

/** A run's replies come in this order. Every order that is not cancelled ends with `done`. */
export type Reply =
  | { readonly type: 'read'; readonly path: string; readonly stamp: string }
  | { readonly type: 'assembled'; readonly index: SourceIndex }
  | { readonly type: 'progress'; readonly instructions: number; readonly milliseconds: number }
  | { readonly type: 'partial' | 'finished'; readonly results: Results }
  | { readonly type: 'fixes'; readonly fixes: readonly Fix[] }
  | { readonly type: 'answer'; readonly answer: Answer }
  | { readonly type: 'failed'; readonly problem: Problem }
  | { readonly type: 'done' };

/** The end of a run, or what a slow one has so far. */
export interface Results {
  readonly totals: Totals;
  /** The instructions retired, if the run has not ended. */
  readonly partialAt?: number;
  readonly program?: ProgramSummary;
  /** The most instructions that it was allowed. */
  readonly budget: number;
  readonly branches: readonly BranchView[];
  readonly lines: readonly LineReport[];
  readonly problems: readonly RunProblem[];
  /** The file that served as the program's input, if one did. */
  readonly inputPath?: string;
}
