import type { ModelOptions } from './model';

/** A pipeline with its predictors. Any other model option overrides its part. */
export interface Preset {
  readonly name: string;
  readonly doc: string;
  readonly options: Required<Omit<ModelOptions, 'preset'>>;
  /** Fetch is steered by a one-level unit: see `BranchUnit`. */
  readonly oneLevel?: boolean;
}

const TEXTBOOK = {
  pipeline: 'classic5',
  predictor: 'bimodal',
  btb: 'btb',
  ras: 'ras',
  update: 'immediate',
  history: 'speculative',
};

export const PRESETS: readonly Preset[] = [
  { name: 'textbook', doc: 'Five stages with two-bit counters, a BTB and a RAS', options: TEXTBOOK },
  {
    name: 'simple-bpu',
    doc: 'Four stages with 1,024 counters and untagged targets, written at execute by every branch and jump',
    options: {
      ...TEXTBOOK,
      pipeline: 'classic4',
      btb: 'btb(entries=1024, ways=1, tag=0, typed=false)',
      ras: 'none',
      update: 'execute',
    },
    oneLevel: true,
  },
  {
    name: 'alpha21264',
    doc: "Five stages with the Alpha 21264's tournament, trained at commit",
    options: { ...TEXTBOOK, predictor: 'alpha21264', update: 'commit' },
  },
  {
    name: 'cva6',
    doc: 'The CVA6 core with its own BHT, BTB and RAS',
    options: {
      ...TEXTBOOK,
      pipeline: 'cva6',
      predictor: 'cva6-bht',
      btb: 'btb(entries=32, ways=1, tag=0, typed=false, cold=miss, shift=1)',
      ras: 'ras(depth=2)',
      update: 'execute',
    },
  },
];
