import type { CorrectorShape } from './corrector';
import { geometricLengths } from './history';
import type { TageShape } from './shape';
import type { WeightShape } from './weights';

/** The sizes of a TAGE-SC-L. */
export interface Budget {
  readonly tage: TageShape;
  readonly corrector: CorrectorShape;
  /** Entries in the loop predictor. */
  readonly loops: number;
}

/** The championship allowed 2,048 bits beyond each name. The pools take what the other parts leave. */
export const BUDGETS: Record<'8kb' | '64kb', Budget> = {
  '8kb': {
    tage: {
      base: 4096,
      lengths: geometricLengths(12, 2, 200),
      path: 8,
      pools: [
        { name: 'short', tables: 5, entries: 1720, tagBits: 9 },
        { name: 'long', tables: 7, entries: 1504, tagBits: 11 },
      ],
      ways: 1,
      usefulBits: 1,
      allocations: 2,
    },
    corrector: {
      localHistories: 128,
      weights: [
        hashed('bias', 128, ['verdict', 1]),
        hashed('confidence', 128, ['verdict', 3]),
        { name: 'provider', inputs: [['provider', 8]] },
        { name: 'matches', inputs: [['matches', 8]] },
        hashed('global3', 128, ['global', 3]),
        hashed('global8', 128, ['global', 8]),
        hashed('path8', 128, ['path', 8]),
        hashed('local3', 128, ['local', 3]),
        hashed('local5', 256, ['local', 5], ['verdict', 1]),
        hashed('local8', 128, ['local', 8]),
        hashed('mixed', 256, ['local', 3], ['global', 3]),
        hashed('iteration', 128, ['iteration', 8]),
      ],
    },
    loops: 16,
  },
  '64kb': {
    tage: {
      base: 16_384,
      lengths: geometricLengths(16, 2, 1000),
      path: 12,
      pools: [{ name: 'tagged', tables: 16, entries: 25_920, tagBits: 12 }],
      ways: 2,
      usefulBits: 1,
      allocations: 2,
    },
    corrector: {
      localHistories: 1024,
      sharedHistories: 16,
      weights: [
        hashed('bias', 512, ['verdict', 1]),
        hashed('confidence', 512, ['verdict', 3]),
        { name: 'provider', inputs: [['provider', 8]] },
        { name: 'matches', inputs: [['matches', 8]] },
        hashed('global3', 1024, ['global', 3]),
        hashed('global8', 1024, ['global', 8]),
        hashed('global16', 1024, ['global', 16]),
        hashed('path12', 1024, ['path', 12]),
        hashed('local3', 1024, ['local', 3]),
        hashed('local5', 1024, ['local', 5], ['verdict', 1]),
        hashed('local11', 1024, ['local', 11]),
        hashed('mixed', 1024, ['local', 3], ['global', 3]),
        hashed('shared16', 512, ['shared', 16]),
        hashed('iteration', 512, ['iteration', 8]),
      ],
    },
    loops: 32,
  },
};

function hashed(name: string, entries: number, ...inputs: WeightShape['inputs']): WeightShape {
  return { name, entries, inputs };
}
