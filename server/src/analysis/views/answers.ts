// What the panel draws. All of it is plain data, fit for JSON.
import type { CostKey } from '../../pipelines/ledger';
import type { Interval } from '../../pipelines/record';
import type { Table } from '../../predictors/predictor';
import type { BranchView } from './branch';
import type { BranchReport, ModelSummary, Place, Totals } from '../report/report';
import type { Outcome } from '../run/tally';

/** An instruction, and where to find it in the editor. */
export interface CodeRef extends Pick<Place, 'file' | 'line'> {
  readonly pc: string;
  /** "line 7", with the file's name if it is not the program's own; the address if there is no line. */
  readonly where: string;
  /** As it was written, if it was written as one instruction; else disassembled. */
  readonly instruction: string;
}

export interface OverviewAnswer {
  /** Instructions retired at this moment. */
  readonly position: number;
  /** Where the timeline itself stands. */
  readonly present: number;
  /** The instruction about to execute; null once the program has exited. */
  readonly next: CodeRef | null;
  readonly totals: Totals;
  readonly accuracy: string;
}

/** One option of the model, with every value that the panel offers. */
export interface Control extends Setting {
  readonly key: keyof ModelSummary;
  /** The options of the SPEC in force. */
  readonly parameters: readonly Setting[];
}

export interface Setting {
  readonly label: string;
  readonly description: string;
  /** The label of the choice in force. */
  readonly value: string;
  readonly choices: readonly Choice[];
}

export interface Choice {
  readonly label: string;
  /** What the control's key is set to. */
  readonly spec: string;
  readonly description?: string;
}

export interface MarksAnswer {
  /** From 0 to 1. */
  readonly progress: number;
  /** The instructions that each count covers. */
  readonly width: number;
  readonly mispredicts: readonly number[];
}

export interface TablesAnswer {
  /** Whether nothing is guessed, since fetch waits for every branch. */
  readonly stalls: boolean;
  readonly spotlight: Spotlight | null;
  readonly tables: readonly TableView[];
}

/** The branch whose entries are picked out. */
export interface Spotlight extends CodeRef {
  /** It is about to execute, has just executed, was chosen by the user, or cost the most over a whole run. */
  readonly role: 'next' | 'latest' | 'selected' | 'costliest';
  /** For the latest branch, the reads are those from before it executed. */
  readonly detail: BranchView;
  /** How this execution turns out, for the next and the latest branch. */
  readonly outcome?: Outcome;
  /** For the latest branch, what the counter that decided has become. */
  readonly counterNow?: number;
}

export interface TableView extends Pick<
  Table,
  'name' | 'role' | 'description' | 'kind' | 'size' | 'bits' | 'columns' | 'formats'
> {
  /** How many entries are in use. */
  readonly used: number;
  /** How many of those have more than one user. */
  readonly shared: number;
  /** A character for each cell: `.` if unused, else from `0` (heat -1) to `8` (heat 1). */
  readonly heat: string;
  /** Entries in each cell of `heat`: 1 unless the table is huge. */
  readonly entriesPerCell: number;
  readonly read: readonly number[];
  readonly written: readonly number[];
  /** A page of the entries in use or picked out. */
  readonly page: Page<TableRow>;
  /** For a table of counters, those around the entry picked out. */
  readonly lens?: Lens;
}

/** A few neighbouring entries, in use or not, to be drawn large. */
export type Lens = readonly TableRow[];

export interface EntryAnswer extends TableRow {
  readonly lens?: Lens;
}

export interface Page<Row> {
  readonly first: number;
  /** The rows on a full page. */
  readonly size: number;
  readonly total: number;
  readonly rows: readonly Row[];
}

export interface TableRow {
  readonly index: number;
  /** One text for each column. */
  readonly cells: readonly string[];
  /** Null if it is not in use. */
  readonly heat: number | null;
  /** The branches that wrote it, the latest first. */
  readonly users: readonly CodeRef[];
  /** Its cells before the latest branch changed them. */
  readonly was?: readonly string[];
}

export interface PipelineAnswer {
  readonly stages: readonly UnitView[];
  readonly firstCycle: number;
  readonly lastCycle: number;
  /** The cycle to show first. */
  readonly cycle: number;
  readonly rows: readonly FlightRow[];
  /** The re-aligner, queues and scoreboard, where the pipeline has them. */
  readonly units: readonly UnitView[];
  /** The values of `until` that show the windows before and after this one. */
  readonly earlier: number | null;
  readonly later: number | null;
}

export interface FlightRow extends CodeRef {
  /** Null if it was squashed. */
  readonly index: number | null;
  readonly verdict: 'mispredict' | 'redirect' | null;
  /** They follow one another without gaps. */
  readonly stretches: readonly Stretch[];
}

/** Cycles in which an instruction did one thing. */
export interface Stretch extends Interval {
  /** An index into `stages`. */
  readonly stage: number;
  /** Whether it had entered the stage before these cycles. */
  readonly held: boolean;
  /** Why it could not go on. */
  readonly reason?: string;
}

export interface UnitView {
  readonly name: string;
  /** What it does, if it is a stage: "fetch". */
  readonly role?: string;
  /** How many it has, if it is a queue or the scoreboard. */
  readonly slots?: number;
  /** In fetch order. */
  readonly holds: readonly Hold[];
}

/** An instruction's stay in a stage or a unit. */
export interface Hold extends Interval, CodeRef {
  readonly slot?: number;
  readonly note: string;
  readonly squashed: boolean;
}

export interface BranchesAnswer {
  readonly cycles: number;
  readonly breakdown: readonly { readonly key: CostKey; readonly label: string; readonly cycles: number }[];
  /** The most that any branch lost, to scale bars by. */
  readonly mostLostCycles: number;
  readonly page: Page<BranchRow>;
}

export type BranchRow = CodeRef & Omit<BranchReport, keyof CodeRef>;

export interface CompareAnswer {
  /** From 0 to 1. */
  readonly progress: number;
  /** The instructions compared, from the start, and those that there are. */
  readonly covered: number;
  readonly available: number;
  /** Whether the debugger has changed values, which a comparison does not repeat. */
  readonly edited: boolean;
  /** The run's own predictor is the first. */
  readonly predictors: readonly Compared[];
  /** The branches that missed most. */
  readonly branches: readonly ComparedBranch[];
  readonly branchesLeftOut: number;
  /** SPECs that could be added. */
  readonly suggestions: readonly string[];
}

export interface Compared {
  readonly spec: string;
  readonly totals: Totals;
  readonly wholeAccuracy: string;
  /** The same predictor at other sizes too, smallest first. */
  readonly sizes: readonly {
    readonly spec: string;
    readonly storageBits: number;
    readonly mispredicts: number;
  }[];
  /** The share of directions predicted right, in the stretch that ends at each position. */
  readonly accuracy: readonly { readonly position: number; readonly share: number }[];
}

export interface ComparedBranch extends CodeRef {
  readonly executed: number;
  /** For each predictor. */
  readonly mispredicts: readonly number[];
}
