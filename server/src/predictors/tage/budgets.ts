import type { CorrectorShape } from './corrector';
import { geometricLengths } from './history';
import type { TageShape } from './shape';

export interface Budget {
  readonly tage: TageShape;
  readonly corrector: CorrectorShape;
  /** Entries in the loop predictor. */
  readonly loops: number;
}

/** TAGE-SC-L's sizes. Each pool takes what the other parts leave of the championship's budget: its name plus 2,048 bits. */
export const BUDGETS: Record<'8kb' | '64kb', Budget> = {
  '8kb': {
    tage: {
      base: 2048,
      lengths: geometricLengths(12, 2, 200),
      path: 6,
      pooled: true,
      entries: 3500,
      ways: 1,
      tagBits: 10,
      usefulBits: 1,
      allocations: 2,
    },
    corrector: {
      locals: 128,
      shareds: 1,
      weights: [
        { name: 'bias1', entries: 128, inputs: [['verdict', 1]] },
        { name: 'bias3', entries: 128, inputs: [['verdict', 3]] },
        { name: 'provider', inputs: [['provider', 8]] },
        { name: 'matches', inputs: [['matches', 8]] },
        { name: 'global3', entries: 128, inputs: [['global', 3]] },
        { name: 'global8', entries: 128, inputs: [['global', 8]] },
        { name: 'path8', entries: 128, inputs: [['path', 8]] },
        {
          name: 'local3',
          entries: 256,
          inputs: [
            ['local', 3],
            ['global', 3],
          ],
        },
        {
          name: 'local5',
          entries: 256,
          inputs: [
            ['local', 5],
            ['verdict', 1],
          ],
        },
        { name: 'local8', entries: 128, inputs: [['local', 8]] },
      ],
    },
    loops: 8,
  },
  '64kb': {
    tage: {
      base: 8192,
      lengths: geometricLengths(16, 2, 1000),
      path: 12,
      pooled: true,
      entries: 27000,
      ways: 2,
      tagBits: 12,
      usefulBits: 1,
      allocations: 2,
    },
    corrector: {
      locals: 256,
      shareds: 16,
      weights: [
        { name: 'bias1', entries: 512, inputs: [['verdict', 1]] },
        { name: 'bias3', entries: 512, inputs: [['verdict', 3]] },
        { name: 'provider', inputs: [['provider', 8]] },
        { name: 'matches', inputs: [['matches', 8]] },
        { name: 'global3', entries: 1024, inputs: [['global', 3]] },
        { name: 'global8', entries: 1024, inputs: [['global', 8]] },
        { name: 'global16', entries: 1024, inputs: [['global', 16]] },
        { name: 'local3', entries: 1024, inputs: [['local', 3]] },
        {
          name: 'local5',
          entries: 1024,
          inputs: [
            ['local', 5],
            ['verdict', 1],
          ],
        },
        { name: 'local11', entries: 1024, inputs: [['local', 11]] },
        { name: 'shared8', entries: 512, inputs: [['shared', 8]] },
        { name: 'shared16', entries: 512, inputs: [['shared', 16]] },
        { name: 'iteration', entries: 512, inputs: [['iteration', 8]] },
      ],
    },
    loops: 32,
  },
};
