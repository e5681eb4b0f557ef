import { bit } from '../../base/bit';
import type { Branches, DirectionPredictor } from '../predictor';

/** Updates any predictor with each of the branches, and notes its predictions, 1 for taken. */
export function updateAll(predictor: DirectionPredictor, branches: Branches, predicted: Uint8Array): void {
  if (predictor.updateAll) return predictor.updateAll(branches, predicted);
  const { count, pc, taken, target } = branches;
  for (let i = 0; i < count; i++) predicted[i] = bit(predictor.update(pc[i], taken[i] === 1, target[i]));
}
