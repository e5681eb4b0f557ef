import type { Dialect } from '../../program/program';
import type { Severity } from '../../base/problem';
import type { CostKey } from '../../pipelines/ledger';
import type { BranchCause, Cause } from '../causes/cause';
import type { BranchCounts } from '../run/tally';

/** What `analyze --json` prints. Fields may be added, but never renamed or dropped. Null is "cannot be known". */
export interface Report extends Totals {
  readonly version: 1;
  readonly stdout: string;
  readonly stderr: string;
  /** Null for a trace, and where the program did not load. */
  readonly program: ProgramSummary | null;
  /** By address. */
  readonly branches: readonly BranchReport[];
  /** Each source line that ran; for code without lines, each instruction. */
  readonly lines: readonly LineReport[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Totals {
  readonly stop: {
    readonly reason: 'exit' | 'limit' | 'fault' | 'input';
    readonly exitCode: number | null;
    readonly message?: string;
  };
  /** Canonical SPECs. Null where the options were wrong. */
  readonly model: ModelSummary | null;
  readonly instructions: number | null;
  readonly cycles: number | null;
  readonly cpi: number | null;
  /** Mispredicts per thousand instructions. */
  readonly mpki: number | null;
  /** Of the direction predictor. */
  readonly storageBits: number;
  readonly btbBits: number;
  readonly rasBits: number;
  /** Executions of conditional branches, and of all branches and jumps. */
  readonly conditionals: number;
  readonly transfers: number;
  readonly directionMisses: number;
  readonly mispredicts: number;
  readonly redirects: number;
  readonly lostCycles: number | null;
  /** Sums to `cycles`. */
  readonly breakdown: Breakdown | null;
}

/** Costs with no cycles are left out. */
export type Breakdown = Readonly<Partial<Record<CostKey, number>>>;

export interface ModelSummary {
  readonly preset: string;
  readonly predictor: string;
  readonly btb: string;
  readonly ras: string;
  readonly pipeline: string | null;
  readonly update: string;
  readonly history: string;
}

export interface ProgramSummary {
  readonly xlen: 32 | 64;
  readonly dialect: Dialect;
  readonly dialectReason: string;
  /** The C functions that Hunch supplied. Branches inside them are not counted. */
  readonly supplied: readonly string[];
}

/** An assembly line, or for an ELF file a C line. */
export interface Place {
  readonly file: string | null;
  readonly line: number | null;
  /** The C line, where the program has line information. */
  readonly source?: { readonly file: string; readonly line: number };
}

export interface BranchReport extends Place, BranchCounts {
  readonly pc: string;
  /** In an ELF file, the nearest symbol before it: "strcmp+24". */
  readonly symbol?: string;
  /** Disassembled; null for a trace. */
  readonly instruction: string | null;
  readonly kind: 'conditional' | 'jump' | 'call' | 'return' | 'indirect';
  readonly lostCycles: number | null;
  /** Sums to `mispredicts` plus `redirects`. */
  readonly causes: Readonly<Partial<Record<Cause, number>>>;
  /** The same causes, biggest first, in words. `otherPc` is the branch that it shares an entry with or follows. */
  readonly explanations: readonly (Omit<BranchCause, 'otherPc'> & { readonly otherPc?: string })[];
  readonly fix?: Fix;
}

/** A change of model that was measured to help one branch. Misses are mispredicts plus redirects. */
export interface Fix {
  readonly pc: string;
  readonly key: 'predictor' | 'btb' | 'ras' | 'update' | 'history';
  readonly value: string;
  readonly missesBefore: number;
  readonly missesAfter: number;
  /** Over the whole program; negative if other branches lose more than this one gains. */
  readonly cyclesSaved: number;
  /** Present if only this many instructions, from the start, were measured. */
  readonly measuredOver?: number;
}

export interface LineReport extends Place {
  /** Of its first instruction that ran. */
  readonly pc: string;
  readonly instructions: number;
  readonly cycles: number;
  readonly breakdown: Breakdown;
}

export interface Diagnostic {
  readonly file: string | null;
  readonly line: number | null;
  readonly column: number | null;
  readonly severity: Severity;
  readonly message: string;
  readonly related?: readonly { file: string; line: number; column: number; message: string }[];
}
