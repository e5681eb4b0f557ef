import { Kind } from '../../machine/sites';
import type { Transfer } from '../pipeline';
import type { FetchEntry } from './branch-prediction';
import { Flow } from './instruction-scan';

/**
 * A branch is wrong if its direction is, and an indirect jump if it had no prediction or another target. Both
 * hold even where fetch happened to go the right way.
 */
export function isMispredicted(entry: FetchEntry, { kind, taken, target }: Transfer): boolean {
  if (kind === Kind.Conditional) return entry.carriesTarget !== taken;
  return entry.flow !== Flow.Jump && entry.target !== target;
}
