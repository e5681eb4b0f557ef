import type * as Views from './answers';

/** The name of the request, to the language server and to the debug adapter alike. */
export const INSPECT_REQUEST = 'hunch/inspect';

/** A question about a run. Plain data, fit for JSON. */
export type Query<K extends keyof Questions = keyof Questions> = {
  [Kind in K]: Readonly<{ kind: Kind } & Questions[Kind]>;
}[K];

export interface Answers {
  overview: Views.OverviewAnswer;
  controls: { readonly controls: readonly Views.Control[] };
  marks: Views.MarksAnswer;
  /** Null if there is none. */
  mispredict: { readonly position: number | null };
  tables: Views.TablesAnswer;
  entry: Views.EntryAnswer;
  pipeline: Views.PipelineAnswer;
  branches: Views.BranchesAnswer;
  compare: Views.CompareAnswer;
}

/** A query that cannot be answered, such as one with a bad SPEC, gets the reason. */
export type Answer<Q extends Query = Query> = Answers[Q['kind']] | { readonly error: string };

/** A line of a file; lines count from 1. */
export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

export type BranchOrder = 'line' | 'executed' | 'taken' | 'mispredicts' | 'lostCycles';

interface AtMoment {
  /** How many instructions have retired. Default: wherever the timeline stands. */
  at?: number;
}

/** `marks` and `compare` do a share of the work each time: ask again until `progress` is 1. */
interface Questions {
  overview: AtMoment;
  controls: unknown;
  /** Where the mispredicts fall, up to `end`. Default: up to where the timeline stands. */
  marks: { end?: number };
  /** The moment just before the nearest mispredicted instruction, of those that `marks` has found. */
  mispredict: AtMoment & { direction: 'next' | 'previous' };
  tables: AtMoment & {
    selected?: SourceLine;
    /** With no branch selected, picks out the costliest one rather than the one at hand. */
    costliest?: boolean;
    /** By table name, a row of the page wanted. Default: the page that holds the entry picked out. */
    pages?: Readonly<Record<string, number>>;
  };
  entry: AtMoment & { table: string; index: number };
  /** The window ends at the position `until`. Default: a little after the moment. */
  pipeline: AtMoment & { until?: number };
  /** The page wanted is the one with `row`, or else the one that holds `selected`. */
  branches: AtMoment & { order: BranchOrder; descending: boolean; row?: number; selected?: SourceLine };
  compare: AtMoment & {
    /** SPECs to set beside the run's own predictor. Default: one of each family. */
    predictors?: readonly string[];
    /** Whether to go on past the first stretch of a long run. */
    whole?: boolean;
  };
}
