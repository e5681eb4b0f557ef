import type { DirectionPredictor, Explanation, Table } from './predictor';

/** An entry that training changed, with its cells as `Table.row` gives them. */
export interface EntryWrite {
  readonly table: string;
  readonly index: number;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/** The entries that one branch may be about to write, with what they hold until then. */
export type WriteLog = (table: Table, index: number) => void;

/** `update`, with the log of what it read and what it changed. The predictor must not be `unwatched`. */
export function watchUpdate(
  predictor: DirectionPredictor,
  pc: number,
  taken: boolean,
  target: number,
): Explanation & { readonly writes: readonly EntryWrite[] } {
  const noted: { table: Table; index: number; before: readonly string[] }[] = [];
  const log: WriteLog = (table, index) => {
    if (noted.some((entry) => entry.table === table && entry.index === index)) return;
    noted.push({ table, index, before: table.row(index) });
  };
  const explanation = predictor.explain(pc, target);
  // So a part need log only the entries that it writes without showing them as read.
  for (const { table: name, index } of explanation.reads) {
    const table = predictor.tables.find((table) => table.name === name);
    if (table && index !== undefined) log(table, index);
  }
  predictor.update(pc, taken, target, log);
  const writes = noted
    .map(({ table, index, before }) => ({ table: table.name, index, before, after: table.row(index) }))
    .filter(({ before, after }) => before.join() !== after.join());
  return { ...explanation, writes };
}
