import type { Table } from '../../predictors/predictor';
import type { TableView } from './answers';

const MAX_CELLS = 65_536;
const UNUSED = '.'.charCodeAt(0);
const NEUTRAL = '4'.charCodeAt(0);

/** The indices of the entries that hold something, in order. */
export function usedEntries(table: Table): number[] {
  const used: number[] = [];
  for (let index = 0; index < table.size; index++) if (isUsed(table, index)) used.push(index);
  return used;
}

/** A register always holds something. */
export function isUsed(table: Table, index: number): boolean {
  if (table.size === 1 && table.kind === 'histories') return true;
  return table.isUsed?.(index) ?? table.users(index).length > 0;
}

/** Where entries share a cell, it shows the mean of those in use. */
export function heatMap(table: Table, used: readonly number[]): Pick<TableView, 'heat' | 'entriesPerCell'> {
  const entriesPerCell = Math.ceil(table.size / MAX_CELLS) || 1;
  const sums = new Float64Array(Math.ceil(table.size / entriesPerCell));
  const counts = new Uint32Array(sums.length);
  for (const index of used) {
    const cell = Math.floor(index / entriesPerCell);
    sums[cell] += Math.min(Math.max(table.heat(index) || 0, -1), 1);
    counts[cell]++;
  }
  const levels = new Uint8Array(sums.length).fill(UNUSED);
  for (let cell = 0; cell < levels.length; cell++) {
    if (counts[cell] > 0) levels[cell] = NEUTRAL + Math.round((4 * sums[cell]) / counts[cell]);
  }
  return { heat: new TextDecoder().decode(levels), entriesPerCell };
}
