import { locate } from '../../program/program';
import { binary, hex } from '../../base/numbers';
import type { Span } from '../../base/problem';
import type { FetchExplanation } from '../../pipelines/pipeline';
import type { EntryRead, Table } from '../../predictors/predictor';
import type { Timeline } from '../timeline/timeline';

const MAX_CHANGES = 16;
const MAX_BRIEF_BITS = 12;
/** In a bigger table, only the entries that the latest branch read are compared. */
const MAX_COMPARED = 1 << 16;

/** One table entry, before and after, in words. */
export interface Change {
  readonly table: string;
  readonly index: number;
  /** "PHT[2]", or just "GHR" for a table of one entry. */
  readonly name: string;
  readonly before: string;
  readonly after: string;
  /** Both in a few characters: "01 → 10". */
  readonly brief: string;
  /** The branch that wrote it, which under late training or in a longer step need not be the latest. */
  readonly span?: Span;
}

/** How the tables differ from what they held at an earlier step. What `latest` read comes first. */
export function changesSince(
  timeline: Timeline,
  step: number,
  latest: (FetchExplanation & { span?: Span }) | undefined,
): Change[] {
  const { simulation } = timeline;
  const reads = latest ? entriesRead(latest) : [];
  const readIn = (table: Table): number[] =>
    reads.flatMap((read) => (read.table === table.name && read.index !== undefined ? [read.index] : []));
  const now = simulation.withTables((tables) =>
    tables.map((table) => (table.size <= MAX_COMPARED ? valuesOf(table) : undefined)),
  );
  const earlier = timeline.aside(() => {
    timeline.seekStep(step);
    return simulation.withTables((tables) =>
      tables.flatMap((table, i) =>
        [...new Set([...readIn(table), ...differing(table, now[i])])].map((index) => ({
          i,
          index,
          before: entryText(table, index),
          was: briefly(table, index),
        })),
      ),
    );
  });
  const rank = ({ table, index }: Change): number => {
    const at = reads.findIndex((read) => read.table === table && read.index === index);
    return at < 0 ? reads.length : at;
  };
  const changes = simulation.withTables((tables) =>
    earlier.map(({ i, index, before, was }) => {
      const table = tables[i];
      const [after, is] = [entryText(table, index), briefly(table, index)];
      const brief = was === is ? 'updated' : `${was} → ${is}`;
      const writer = table.users(index).at(0);
      const span = writer === undefined ? latest?.span : locate(simulation.job.program, writer);
      return { table: table.name, index, name: entryName(table, index), before, after, brief, span };
    }),
  );
  return changes
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MAX_CHANGES);
}

/** The entry that decides comes first. */
export function entriesRead({ direction, btb, ras }: FetchExplanation): EntryRead[] {
  return [...(direction?.reads ?? []), ras, btb].filter((read) => read !== undefined);
}

export function entryName({ name, size }: Pick<Table, 'name' | 'size'>, index: number): string {
  return size === 1 ? name : `${name}[${index}]`;
}

/** A row in words. Columns that need their heading get it. */
export function entryText(table: Table, index: number): string {
  const cells = table.row(index);
  const plain = table.kind === 'counters' || table.kind === 'histories' || cells.length === 1;
  // A BTB's rows name their set whether or not they hold anything.
  if (table.kind === 'targets' && table.heat(index) === 0) return 'empty';
  const named = cells.map((cell, i) => (plain || cell === '' ? cell : `${table.columns[i]} ${cell}`));
  return named.filter((cell) => cell !== '').join(', ') || 'empty';
}

function briefly(table: Table, index: number): string {
  const { kind, bits } = table;
  if (kind === 'counters' || kind === 'histories') {
    return bits <= MAX_BRIEF_BITS
      ? binary(table.value(index), bits)
      : `…${table.row(index)[0].slice(-MAX_BRIEF_BITS)}`;
  }
  if (entryText(table, index) === 'empty') return 'empty';
  return kind === 'entries' ? String(table.value(index)) : hex(table.value(index));
}

function valuesOf(table: Table): Float64Array {
  const values = new Float64Array(table.size);
  for (let index = 0; index < table.size; index++) values[index] = table.value(index);
  return values;
}

function differing(table: Table, values: Float64Array = new Float64Array(0)): number[] {
  const indices: number[] = [];
  for (let index = 0; index < values.length && indices.length < MAX_CHANGES; index++) {
    if (!Object.is(values[index], table.value(index))) indices.push(index);
  }
  return indices;
}
