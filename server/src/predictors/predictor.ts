import type { Formula } from './parts/indexing';
import type { WriteLog } from './watch';

/** How many branches may be between fetch and training. */
export const SLOTS = 128;

/**
 * How the engine drives any predictor; define.ts has what a predictor itself says. `target` is where the
 * conditional branch would go, or NaN if that is unknown.
 */
export interface DirectionPredictor {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  /** The length of its global history, or 0. It counts in `storageBits`, but is not among `tables`. */
  readonly historyBits: number;
  /** These two change nothing that a later prediction depends on. */
  predict(pc: number, target: number): boolean;
  explain(pc: number, target: number): Explanation;
  /** For late training: predicts, and keeps in `slot` what it read, as a pipeline register would. */
  lookup(slot: number, pc: number, target: number): boolean;
  /** Trains what `lookup` read, and moves local histories. Branches train in program order. */
  train(slot: number, taken: boolean): void;
  /** Shifts an outcome into the global history that predictions use. */
  shift(pc: number, taken: boolean, target: number): void;
  /** `lookup`, `train` and `shift` at once. Returns the prediction. */
  update(pc: number, taken: boolean, target: number, log?: WriteLog): boolean;
}

/** A predictor in which no two branches share an entry. */
export interface Twin extends DirectionPredictor {
  /** Adds what it knows of the entries behind the prediction that it would now make. */
  diagnose(pc: number, target: number, diagnosis: Diagnosis): void;
}

/** Why a prediction may be wrong, as a twin sees it. The asker resets and reuses one object. */
export class Diagnosis {
  /** How often the branch has run before. */
  executions = 0;
  /** A deciding entry has been updated too few times to have left its initial side. */
  cold = false;
  /** Another branch that, in the real predictor, uses an entry which this one reads; NaN if none does. */
  rival = NaN;
  /** The entry that they share; `index` is -1 if it is not known. */
  table = '';
  index = -1;

  reset(executions: number): this {
    this.executions = executions;
    this.cold = false;
    this.rival = NaN;
    return this;
  }

  /** Names a rival, unless it is NaN or one has been named. */
  suspect(rival: number, table: string, index: number): void {
    if (!Number.isNaN(this.rival)) return;
    this.rival = rival;
    this.table = table;
    this.index = index;
  }

  /** An entry has had `updates`, and `needed` could have turned it. */
  weigh(updates: number, needed: number): void {
    // A branch's first executions are cold even in an entry that others have used: its own would be too.
    if (Math.min(updates, this.executions) < needed) this.cold = true;
  }
}

/** A hardware table or register, declared so that hovers, the panel and the debugger can show it. */
export interface Table {
  /** Unique in a model, and an identifier, so that a watch expression can say `PHT[3]`. */
  readonly name: string;
  readonly role?: Role;
  readonly description: string;
  readonly kind: 'counters' | 'histories' | 'targets' | 'stack' | 'entries';
  readonly size: number;
  /** The width of `value`, for counters and histories. */
  readonly bits: number;
  readonly columns: readonly string[];
  /** By column, for those that are not prose: bits or an address, or signed numbers with spaces between. */
  readonly formats?: Readonly<Record<string, 'code' | 'weights'>>;
  /** One text for each column. */
  row(index: number): readonly string[];
  /** The entry's main field: a counter, a history or an address. */
  value(index: number): number;
  /** From -1, strongly not taken, to 1, strongly taken or simply filled. */
  heat(index: number): number;
  /** The addresses of the branches that have written this entry, the latest first; a few at most. */
  users(index: number): readonly number[];
  /** Whether the entry has been written, or in a stack is held. Cheap enough to ask of every entry. */
  isUsed?(index: number): boolean;
  /** Present if the debugger may edit `value`. */
  write?(index: number, value: number): void;
}

/** What a table's usual name is short for, and the question that it answers. */
export interface Role {
  readonly fullName: string;
  readonly question?: string;
}

/** How one prediction comes about. */
export interface Explanation {
  readonly taken: boolean;
  /** One sentence on what decides: "the chooser picks gshare", "backward branches are predicted taken". */
  readonly reason: string;
  /** The entry that decides comes first. */
  readonly reads: readonly EntryRead[];
}

export interface EntryRead {
  readonly table: string;
  /** Absent on a miss in a tagged table, or an empty stack. */
  readonly index?: number;
  /** With this branch's numbers: "(0x10008 >> 2) mod 1024 = 2". */
  readonly arithmetic: string;
  /** The same as data, where the index was declared so. */
  readonly formula?: Formula;
  /** The entry in bits and words: "10, weakly taken". */
  readonly state: string;
  /** Present for a saturating counter that predicts taken in the upper half of its range. */
  readonly counter?: { readonly value: number; readonly bits: number };
  /** An address that `state` names. */
  readonly address?: number;
  /** It is a register, which goes by its name alone. */
  readonly isRegister?: boolean;
}
