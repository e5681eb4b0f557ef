/** How many branches may be between fetch and training. */
export const SLOTS = 128;

/** Guesses whether a conditional branch is taken. `target` is where it would go, or NaN if that is unknown. */
export interface DirectionPredictor {
  readonly storageBits: number;
  readonly tables: readonly Table[];
  /** The length of its global history, or 0. It counts in `storageBits`, but is not among `tables`. */
  readonly historyBits: number;
  /** Changes nothing that a later prediction depends on. */
  predict(pc: number, target: number): boolean;
  /** Predicts a branch and learns from it at once, as `lookup`, `train` and `shift` do. Returns the prediction. */
  update(pc: number, taken: boolean, target: number): boolean;
  /** Does what `update` would for each of these branches, but faster. Call it through parts/update-all.ts. */
  updateAll?(branches: Branches, predicted: Uint8Array): void;
  explain(pc: number, target: number): Explanation;

  /** For late training: predicts, and keeps in `slot` which entries it read, as a pipeline register would. */
  lookup(slot: number, pc: number, target: number): boolean;
  /** Moves the counters that `lookup` read, and local histories. Branches train in program order. */
  train(slot: number, taken: boolean): void;
  /** Shifts an outcome into the global history that predictions use. */
  shift(pc: number, taken: boolean, target: number): void;
  /** Stands for `train` on the side that a tournament did not choose: moves local histories only. */
  skip?(slot: number, taken: boolean): void;
  /** On a twin: adds to `probe` what it knows of the entries behind the prediction it would now make. */
  probe?(pc: number, target: number, probe: Probe): void;
  /** On a twin: `updateAll` for branches that the real predictor's has just had, and predicted as `real`. */
  followAll?(branches: Branches, real: Uint8Array, predicted: Uint8Array): void;
  /** After that: what `probe` would have added just before a row that the real predictor missed. */
  probeRow?(branches: Branches, row: number, probe: Probe): void;
}

/** Executions of conditional branches, in columns. */
export interface Branches {
  readonly count: number;
  readonly pc: Float64Array;
  readonly target: Float64Array;
  /** 1 or 0. */
  readonly taken: Uint8Array;
  /** Room for `updateAll` to leave the entry that each read, so that `followAll` need not work it out again. */
  readonly index: Int32Array;
}

/** What a twin knows about one prediction. The asker resets and reuses one object. */
export class Probe {
  /** Given by the asker: how often the branch has run before. */
  executions = 0;
  /** The deciding entry has been updated too few times to have left its initial side. */
  cold = false;
  /** Another branch that, in the real predictor, writes an entry which this one reads; NaN if none does. */
  rival = NaN;
  /** The entry that they share; `index` is -1 if it is not known. */
  table = '';
  index = -1;

  /** Names a rival, unless one has been named. */
  suspect(rival: number, table: string, index: number): void {
    if (!Number.isNaN(this.rival)) return;
    this.rival = rival;
    this.table = table;
    this.index = index;
  }

  /** For a predictor that cannot count an entry's updates: whether a two-bit counter could still be cold. */
  get isEarly(): boolean {
    return this.executions < 2;
  }
}

/** A hardware table or register, declared so that hovers, the panel and the debugger can show it. */
export interface Table {
  /** Unique in a model, and an identifier, so that a watch expression can say `PHT[3]`. */
  readonly name: string;
  readonly description: string;
  readonly kind: 'counters' | 'histories' | 'targets' | 'stack' | 'entries';
  readonly size: number;
  /** The width of `value`, for counters and histories. */
  readonly bits: number;
  readonly columns: readonly string[];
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
  /** The entry in bits and words: "10, weakly taken". */
  readonly state: string;
  /** Present for a saturating counter that predicts taken in the upper half of its range. */
  readonly counter?: { readonly value: number; readonly bits: number };
}
