import type { Page } from './answers';

/** The page of `items` that holds the one at `wanted`, or the nearest page that there is. */
export function pageOf<Item, Row>(
  items: readonly Item[],
  size: number,
  wanted: number,
  rowOf: (item: Item) => Row,
): Page<Row> {
  const first = size * Math.floor(Math.max(0, Math.min(wanted, items.length - 1)) / size);
  return { first, size, total: items.length, rows: items.slice(first, first + size).map(rowOf) };
}
