import type { Page } from './answers';

/** The page of `items` that holds the one at `wanted`, or the nearest. The last page is filled from the one before. */
export function pageOf<Item, Row>(
  items: readonly Item[],
  size: number,
  wanted: number,
  rowOf: (item: Item) => Row,
): Page<Row> {
  const first = Math.max(0, Math.min(size * Math.floor(wanted / size), items.length - size));
  return { first, size, total: items.length, rows: items.slice(first, first + size).map(rowOf) };
}
