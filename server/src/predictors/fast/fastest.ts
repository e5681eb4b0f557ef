import { Counters } from '../parts/counters';
import { Driver } from '../parts/driver';
import { HistoryRegister, LocalHistories } from '../parts/histories';
import { Indexing } from '../parts/indexing';
import type { DirectionPredictor } from '../predictor';
import { OneTable } from './one-table';
import { TwoLevel } from './two-level';

/** A new predictor, or one on its parts that gives the same answers sooner. */
export function fastest<P extends DirectionPredictor>(predictor: P): P | Driver {
  if (!(predictor instanceof Driver)) return predictor;
  const { rule, parts, tables } = predictor.assembly;
  if (!(rule instanceof Counters && rule.ram.index instanceof Indexing)) return predictor;
  const history = rule.ram.index.history ?? new HistoryRegister(0, false);
  if (history instanceof HistoryRegister && tables.length === 1)
    return new OneTable(predictor, rule, rule.ram.index, history);
  if (!(history instanceof LocalHistories) || rule.valid) return predictor;
  const own: readonly object[] = [rule.ram, history, history.ram];
  return parts.every((part) => own.includes(part)) ? new TwoLevel(predictor, rule, history) : predictor;
}
