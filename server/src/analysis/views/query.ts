import type {
  BranchesAnswer,
  CompareAnswer,
  Control,
  EntryAnswer,
  MarksAnswer,
  OverviewAnswer,
  PipelineAnswer,
  TablesAnswer,
} from './answers';

/** The name of the request, to the language server and to the debug adapter alike. */
export const INSPECT_REQUEST = 'hunch/inspect';

/** A question about a run. Plain data, fit for JSON. */
export type Query =
  | OverviewQuery
  | ControlsQuery
  | MarksQuery
  | MispredictQuery
  | TablesQuery
  | EntryQuery
  | PipelineQuery
  | BranchesQuery
  | CompareQuery;

export interface Answers {
  overview: OverviewAnswer;
  controls: { readonly controls: readonly Control[] };
  marks: MarksAnswer;
  /** Null if there is none. */
  mispredict: { readonly position: number | null };
  tables: TablesAnswer;
  entry: EntryAnswer;
  pipeline: PipelineAnswer;
  branches: BranchesAnswer;
  compare: CompareAnswer;
}

/** A query that cannot be answered, such as one with a bad SPEC, gets the reason. */
export type Answer<Q extends Query = Query> = Answers[Q['kind']] | { readonly error: string };

/** A line of a file; lines count from 1. */
export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

interface AtMoment {
  /** How many instructions have retired. Default: wherever the timeline stands. */
  readonly at?: number;
}

export interface OverviewQuery extends AtMoment {
  readonly kind: 'overview';
}

export interface ControlsQuery {
  readonly kind: 'controls';
}

/** Where the mispredicts fall. Each query does a share of the work: ask again until `progress` is 1. */
export interface MarksQuery {
  readonly kind: 'marks';
  /** How far to look. Default: up to where the timeline stands. */
  readonly end?: number;
}

/** The moment just before the nearest mispredicted instruction, of those that `marks` has found. */
export interface MispredictQuery extends AtMoment {
  readonly kind: 'mispredict';
  readonly direction: 'next' | 'previous';
}

export interface TablesQuery extends AtMoment {
  readonly kind: 'tables';
  readonly selected?: SourceLine;
  /** With no branch selected, picks out the costliest one rather than the one at hand. */
  readonly costliest?: boolean;
  /** By table name, a row of the page wanted. Default: the page that holds the entry picked out. */
  readonly pages?: Readonly<Record<string, number>>;
}

export interface EntryQuery extends AtMoment {
  readonly kind: 'entry';
  readonly table: string;
  readonly index: number;
}

export interface PipelineQuery extends AtMoment {
  readonly kind: 'pipeline';
  /** The position at which the window ends. Default: a little after the moment. */
  readonly until?: number;
}

export type BranchOrder = 'line' | 'executed' | 'taken' | 'mispredicts' | 'lostCycles';

export interface BranchesQuery extends AtMoment {
  readonly kind: 'branches';
  readonly order: BranchOrder;
  readonly descending: boolean;
  /** A row of the page wanted. Default: the page that holds `selected`. */
  readonly row?: number;
  readonly selected?: SourceLine;
}

/** Each query does a share of the work: ask again until `progress` is 1. */
export interface CompareQuery extends AtMoment {
  readonly kind: 'compare';
  /** SPECs to set beside the run's own predictor. Default: one of each family. */
  readonly predictors?: readonly string[];
  /** Whether to go on past the first stretch of a long run. */
  readonly whole?: boolean;
}
