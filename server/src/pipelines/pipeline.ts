import type { Counters, RetiredBatch } from '../machine/batch';
import type { CodeView } from '../machine/code-view';
import { Kind, SiteFlag, type Sites } from '../machine/sites';
import type { EntryRead, Explanation, Table } from '../predictors/predictor';
import type { Ledger } from './ledger';
import type { Recorder } from './record';
import type { Streak } from './streak';
import type { Stage } from './stages';

/**
 * A core's timing, with its predictors. Its results do not depend on how a run is cut into batches.
 * Its state is in ordinary fields, so that `saveState` can step it back.
 */
export interface Pipeline extends Counters {
  readonly stages: readonly Stage[];
  /** Of the direction predictor, the BTB and the RAS. */
  readonly storageBits: { readonly direction: number; readonly btb: number; readonly ras: number };
  /** All of their tables, and both GHRs where there is a global history. */
  readonly tables: readonly Table[];
  /** Every transfer in the batch reaches the observer before this returns. */
  consume(batch: RetiredBatch): void;
  /** Ends the run: what is in flight retires, late updates land and the ledger is complete. */
  drain(): void;
  /** What fetch would read for the transfer at this site, were it the next instruction. */
  explain(site: number): FetchExplanation;
  /** Instructions fetched while a recorder is set are reported to it. */
  recorder: Recorder | undefined;
}

export interface PipelineContext {
  readonly sites: Sites;
  readonly code: CodeView;
  readonly xlen: 32 | 64;
  readonly entry: number;
  readonly ledger: Ledger;
  readonly observer: TransferObserver;
}

export interface FetchExplanation {
  /** For a conditional branch. */
  readonly direction?: Explanation;
  /** With it, the GHR that predictions read, if there is one. */
  readonly history?: EntryRead;
  readonly btb?: EntryRead;
  /** For a call or return. */
  readonly ras?: EntryRead;
}

export interface TransferObserver {
  /** Each branch and jump outside library stubs, in program order, in the region or not. */
  transfer(transfer: Readonly<Transfer>): void;
  /** Whether a pipeline may call `streak` in place of `transfer`. */
  readonly takesStreaks: boolean;
  /** Many transfers at once, all in the region or all outside it. */
  streak(streak: Readonly<Streak>, counted: boolean): void;
}

export const enum Verdict {
  Correct,
  /** Fetch went the wrong way and decode put it right. */
  Redirect,
  /** Fetch went the wrong way and only execution put it right. */
  Mispredict,
}

/** What became of one executed branch or jump. A pipeline reuses these objects, so an observer keeps none. */
export class Transfer {
  /** How many instructions retired before it. */
  index = 0;
  site = 0;
  pc = 0;
  kind: Kind = Kind.None;
  taken = false;
  /** Where it goes if taken. */
  target = 0;
  /** The direction predictor's answer. Equal to `taken` for a jump, and where nothing predicts. */
  predictedTaken = false;
  /** What the BTB gave; NaN on a miss, or if it was not asked. */
  btbTarget = NaN;
  /** The address of the transfer that wrote that BTB entry; NaN if none did. */
  btbWriter = NaN;
  /** For a return, the top of the RAS; NaN if it was empty or there is none. */
  rasTarget = NaN;
  /** For a conditional branch: how many earlier ones had yet to train the counters when it was predicted. */
  untrained = 0;
  /** And how many had yet to enter the global history that it read. */
  unshifted = 0;
  verdict: Verdict = Verdict.Correct;
  lostCycles = 0;

  /** Becomes the transfer at a site. `value` is its own from `RetiredBatch`. */
  read(sites: Sites, site: number, value: number, index: number): void {
    this.index = index;
    this.site = site;
    this.pc = sites.pc[site];
    this.kind = sites.kind[site];
    this.taken = this.kind !== Kind.Conditional || value !== 0;
    this.target = sites.flags[site] & SiteFlag.Indirect ? value : sites.target[site];
  }
}
