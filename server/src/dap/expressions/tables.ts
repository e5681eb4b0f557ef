import type { Simulation } from '../../analysis/run/simulation';
import { entryName, entryText } from '../../analysis/timeline/changes';
import { EVERY_STEP } from '../../analysis/timeline/triggers';
import { onChange, scanTransfers } from '../../analysis/timeline/watchpoints';
import { hex } from '../../base/numbers';
import { InputError } from '../../base/problem';
import type { Table } from '../../predictors/predictor';
import { integerOf, type Place, type Value } from './value';

/** One entry of a predictor's table. It reads "2 (10, weakly taken)". */
export function tableEntry(simulation: Simulation, table: Table, at: number | bigint): Place {
  if (at < 0 || at >= table.size) {
    throw new InputError(`${table.name} has entries 0 to ${table.size - 1}, not ${at}`);
  }
  const index = Number(at);
  const value = (): number => simulation.guarded(() => table.value(index));
  const words = (): string => simulation.guarded(() => entryText(table, index));
  const read = (): Value => {
    const number = value();
    return Number.isInteger(number) ? BigInt(number) : number;
  };
  const holdsAddresses = table.kind === 'targets' || table.kind === 'stack';
  const isUnsigned = table.kind === 'counters' || table.kind === 'histories';
  const write = (given: Value): void => {
    const wanted = integerOf(given);
    const most = 2 ** table.bits - 1;
    if (isUnsigned && (wanted < 0 || wanted > most)) {
      throw new InputError(`${entryName(table, index)} holds 0 to ${most}, not ${wanted}`);
    }
    simulation.guarded(() => table.write?.(index, Number(wanted)));
  };
  // A late update lands some instructions behind its branch.
  const scan = simulation.job.model.update === 'immediate' ? scanTransfers : EVERY_STEP.scan;
  return {
    read,
    show(inHex) {
      const number = (inHex || holdsAddresses) && Number.isInteger(value()) ? hex(value()) : String(value());
      return words() === number ? number : `${number} (${words()})`;
    },
    write: table.write && write,
    watch: () => onChange(scan, table.kind === 'counters' ? value : words),
  };
}
