// Fast paths: many branches through a predictor in one loop. They give what `update` and `diagnose` would.
import { bit } from '../../base/bit';
import { outsideState } from '../../base/state';
import { BATCH_CAPACITY } from '../../machine/batch';
import { stepped } from '../parts/counters';
import { MOST_UPDATES, type PrivateRam } from '../parts/private-ram';
import type { Diagnosis, DirectionPredictor, Twin } from '../predictor';
import { OneTable } from './one-table';

/** Executions of conditional branches, in columns. */
export interface Branches {
  /** `BATCH_CAPACITY` at most. */
  readonly count: number;
  readonly pc: Float64Array;
  readonly target: Float64Array;
  /** 1 or 0. */
  readonly taken: Uint8Array;
  /** `updateAll` fills in the predictions, and for a `BulkTwin` the entry that each read. */
  readonly predicted: Uint8Array;
  readonly index: Int32Array;
}

/** Updates a predictor that is no twin with each of the branches. */
export function updateAll(predictor: DirectionPredictor, branches: Branches): void {
  const { count, pc, taken, target, predicted, index } = branches;
  if (predictor instanceof OneTable && !predictor.pht.valid) {
    const { writers } = predictor;
    trainCounters(predictor, branches);
    if (writers) for (let i = 0; i < count; i++) writers.note(index[i], pc[i]);
  } else {
    for (let i = 0; i < count; i++) predicted[i] = bit(predictor.update(pc[i], taken[i] === 1, target[i]));
  }
}

/** The hottest loop of an analysis, so all that it needs is in locals. */
function trainCounters({ values, pht, indexing, ghr }: OneTable, branches: Branches): void {
  const { count, pc, taken, predicted, index: indexes } = branches;
  const { shift, scale, left, right, mask } = indexing;
  const { bits } = pht;
  const { newestHigh, bits: historyBits, mask: historyMask } = ghr;
  let history = ghr.value;
  for (let i = 0; i < count; i++) {
    const index = (indexes[i] = (Math.imul(pc[i] >>> shift, scale) ^ ((history << left) >>> right)) & mask);
    const outcome = taken[i];
    const before = values[index];
    values[index] = stepped(before, outcome, bits);
    predicted[i] = before >> (bits - 1);
    history =
      (newestHigh ? (history >>> 1) | (outcome << (historyBits - 1)) : (history << 1) | outcome) &
      historyMask;
  }
  ghr.value = history;
}

/** Takes a twin through branches that the real predictor has just had from `updateAll`. It holds no state. */
export class BulkTwin {
  readonly guesses = new Uint8Array(BATCH_CAPACITY);
  /** For the rows that the real predictor missed: what the twin knew of the entry just before. */
  private readonly updates = new Uint8Array(BATCH_CAPACITY);
  private readonly rivals = new Float64Array(BATCH_CAPACITY);

  /** Undefined for a twin that must take its branches one by one. */
  static of(twin: Twin): BulkTwin | undefined {
    const copies = twin instanceof OneTable && !twin.pht.valid && twin.copies;
    return copies ? outsideState(new BulkTwin(twin, copies)) : undefined;
  }

  private constructor(
    private readonly twin: Twin,
    private readonly ram: PrivateRam,
  ) {}

  /** Returns the twin's predictions. */
  updateAll({ count, pc, taken, target, predicted, index: indexes }: Branches): Uint8Array {
    const { twin, ram, guesses } = this;
    const { values, owners, previous, updates } = ram;
    const bits = ram.shape.bits | 0;
    for (let i = 0; i < count; i++) {
      const index = indexes[i];
      const outcome = taken[i];
      if (owners[index] !== pc[i] + 1) ram.swap(index, pc[i]);
      if (predicted[i] !== outcome) {
        this.updates[i] = updates[index];
        this.rivals[i] = previous[index];
      }
      if (updates[index] < MOST_UPDATES) updates[index]++;
      const before = values[index];
      values[index] = stepped(before, outcome, bits);
      guesses[i] = before >> (bits - 1);
    }
    for (let i = Math.max(0, count - twin.historyBits); i < count; i++)
      twin.shift(pc[i], taken[i] === 1, target[i]);
    return guesses;
  }

  /** What `diagnose` would have said just before a row that the real predictor missed. */
  diagnose({ index }: Branches, row: number, diagnosis: Diagnosis): void {
    this.ram.report(index[row], this.updates[row], this.rivals[row], diagnosis);
  }
}
