import { stagesOf, type Stage } from '../stages';

/** The stage in which a branch is resolved. */
export type Resolve = 'decode' | 'execute' | 'memory';

/** What sets one classic pipeline apart from another. */
export interface Shape {
  readonly stages: readonly Stage[];
  /** How many stages come before EX: the fetch stages and ID. */
  readonly frontStages: number;
  /** Whether MEM follows EX. If not, loads and stores reach memory in EX. */
  readonly memoryStage: boolean;
  /** How results reach their readers; `ideal` knows no data hazards. */
  readonly operands: 'ideal' | 'forwarded' | 'registers';
  /** Whether branches need their operands forwarded to ID. */
  readonly branchesInDecode: boolean;
  /** Cycles lost to a mispredict, and to a redirect. */
  readonly mispredictPenalty: number;
  readonly redirectPenalty: number;
}

/** Execute steers the fetch of its own cycle. */
export const CLASSIC4: Shape = {
  stages: stagesOf('IF', 'ID', 'EX', 'WB'),
  frontStages: 2,
  memoryStage: false,
  operands: 'ideal',
  branchesInDecode: false,
  mispredictPenalty: 1,
  redirectPenalty: 1,
};

export function classic5(forwarding: boolean, resolve: Resolve, front: number): Shape {
  return {
    stages: stagesOf(...Array<'IF'>(front + 1).fill('IF'), 'ID', 'EX', 'MEM', 'WB'),
    frontStages: front + 2,
    memoryStage: true,
    operands: forwarding ? 'forwarded' : 'registers',
    branchesInDecode: forwarding && resolve === 'decode',
    mispredictPenalty: front + { decode: 1, execute: 2, memory: 3 }[resolve],
    redirectPenalty: front + 1,
  };
}
