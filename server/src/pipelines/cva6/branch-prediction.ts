import { instructionLength } from '../../isa/decode';
import { Flow, scan } from './instruction-scan';
import type { Snapshot } from './snapshot';

/** One instruction as it leaves the front end. */
export class FetchEntry {
  pc = 0;
  bits = 0;
  /** Whether it takes a place in the address queue, and hides the rest of its word. */
  carriesTarget = false;
  /** This and the rest hold for control flow only. */
  flow = Flow.None;
  call = false;
  /** Of a branch or jump, from its own address. */
  offset = 0;
  /** Where fetch goes next; NaN if straight on. */
  target = NaN;
  /** What the BTB and the RAS gave, as in `Transfer`. */
  btbTarget = NaN;
  btbWriter = NaN;
  rasTarget = NaN;
}

/** All that the core's timing has to do with the BHT, the BTB and the RAS. */
export interface TablePort {
  /**
   * Predicts a scanned entry, with the tables as they are at the start of `cycle`. An entry that is `unsure`
   * may never execute, so it will not train them.
   */
  lookUp(entry: FetchEntry, cycle: number, unsure: boolean): void;
  /** `pushed` is NaN if nothing is. */
  moveStack(pops: boolean, pushed: number, caller: number): void;
  /** Judges the transfer on the right path, and trains the tables with it. */
  resolve(entry: FetchEntry, execute: number, commit: number): void;
}

/** Scans instructions for control flow, and has it predicted. */
export class BranchPrediction {
  /** Only the first control flow of a scan may move the RAS. */
  private sawControlFlow = false;
  /** What this cycle's scan does to the RAS, at the end of the cycle. */
  private pops = false;
  private pushed = NaN;
  private caller = 0;

  constructor(
    public tables: TablePort,
    /** Nothing is predicted: fetch waits for every transfer. */
    private readonly stalls: boolean,
    private readonly xlen: 32 | 64,
  ) {}

  /** Scans an entry, and returns whether there was anything to predict. */
  predict(entry: FetchEntry, cycle: number, unsure: boolean): boolean {
    scan(entry, this.xlen);
    entry.carriesTarget = false;
    entry.target = NaN;
    if (entry.flow === Flow.None || this.stalls) return false;
    this.tables.lookUp(entry, cycle, unsure);
    return true;
  }

  /** Moves the RAS for a predicted entry that was queued. Nothing ever undoes this. */
  queued(entry: FetchEntry): void {
    if (this.sawControlFlow) return;
    this.sawControlFlow = true;
    this.pops = entry.flow === Flow.Return;
    if (!entry.call) return;
    this.pushed = entry.pc + instructionLength(entry.bits);
    this.caller = entry.pc;
  }

  endCycle(): void {
    if (!this.sawControlFlow) return;
    if (this.pops || !Number.isNaN(this.pushed)) this.tables.moveStack(this.pops, this.pushed, this.caller);
    this.sawControlFlow = this.pops = false;
    this.pushed = NaN;
    this.caller = 0;
  }

  exchange(state: Snapshot): void {
    this.sawControlFlow = state.flag(this.sawControlFlow);
    this.pops = state.flag(this.pops);
    this.pushed = state.address(this.pushed);
    this.caller = state.address(this.caller);
  }
}
