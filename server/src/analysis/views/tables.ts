import { InputError } from '../../base/problem';
import type { Table } from '../../predictors/predictor';
import type { Simulation } from '../run/simulation';
import { entriesRead } from './changes';
import type { Timeline } from '../timeline/timeline';
import type { EntryAnswer, Lens, TableRow, TablesAnswer, TableView } from './answers';
import { latestBranch } from './branch';
import type { CodeRefs } from './code-refs';
import { heatMap, isUsed, usedEntries } from './heat';
import { pageOf } from './page';
import type { Query } from './query';
import { spotlightOf } from './spotlight';

const PAGE_ROWS = 8;
const LENS_ENTRIES = 16;
/** With more entries in use than this, a change is seen only in an entry's main field. */
const MAX_COMPARED_ROWS = 4096;

/** By index, the cells that entries had before they changed. */
type Changes = ReadonlyMap<number, readonly string[]>;

/** Every table at the timeline's moment. */
export function inspectTables(timeline: Timeline, refs: CodeRefs, query: Query<'tables'>): TablesAnswer {
  const { simulation } = timeline;
  const latest = query.costliest ? undefined : latestBranch(timeline);
  const spotlight = spotlightOf(timeline, refs, latest, query);
  const used = simulation.withTables((tables) => tables.map(usedEntries));
  const changes = latest ? changesSince(timeline, latest.execution.position, used) : [];
  const view = (table: Table, i: number): TableView => {
    const { row, value, heat, users, isUsed: _, write, ...declared } = table;
    const { name, kind } = declared;
    const was: Changes = changes[i] ?? new Map();
    const read = entriesRead(spotlight?.detail ?? {}).flatMap((read) =>
      read.table === name ? (read.index ?? []) : [],
    );
    // A push on a full stack moves every entry down, but writes only the top one.
    const written = kind === 'stack' ? [...was.keys()].slice(-1) : [...was.keys()];
    const unusedRead = [...new Set(read)].filter((index) => !isUsed(table, index));
    const listed = used[i].concat(unusedRead).sort((a, b) => (kind === 'stack' ? b - a : a - b));
    const picked = read.at(0) ?? written.at(0);
    const wanted = query.pages?.[name] ?? listed.indexOf(picked ?? -1);
    return {
      ...declared,
      read,
      written,
      ...heatMap(table, used[i]),
      used: used[i].length,
      shared: used[i].filter((index) => users(index).length > 1).length,
      page: pageOf(listed, PAGE_ROWS, wanted, (index) => ({
        ...rowOf(table, index, refs),
        was: written.includes(index) ? was.get(index) : undefined,
      })),
      lens: lensAround(table, listed[wanted] ?? listed.at(0) ?? 0, refs),
    };
  };
  const { stalls = false } = simulation.job.model.predictor;
  return { stalls, spotlight, tables: simulation.withTables((tables) => tables.map(view)) };
}

export function inspectEntry(simulation: Simulation, refs: CodeRefs, query: Query<'entry'>): EntryAnswer {
  return simulation.withTables((tables) => {
    const table = tables.find(({ name }) => name === query.table);
    if (!table || !Number.isInteger(query.index) || query.index < 0 || query.index >= table.size) {
      throw new InputError(`there is no entry ${query.table}[${query.index}]`);
    }
    return { ...rowOf(table, query.index, refs), lens: lensAround(table, query.index, refs) };
  });
}

/** Aligned, so that it holds still while the entry picked out moves within it. */
function lensAround(table: Table, index: number, refs: CodeRefs): Lens | undefined {
  if (table.kind !== 'counters') return undefined;
  const first = index - (index % LENS_ENTRIES);
  const length = Math.min(LENS_ENTRIES, table.size - first);
  return Array.from({ length }, (_, i) => rowOf(table, first + i, refs));
}

function rowOf(table: Table, index: number, refs: CodeRefs): TableRow {
  const users = table.users(index).map((pc) => refs.at(pc));
  return { index, cells: table.row(index), heat: isUsed(table, index) ? table.heat(index) : null, users };
}

/** For each table, which of the entries now in use were different at an earlier position. */
function changesSince(timeline: Timeline, position: number, used: readonly number[][]): Changes[] {
  const { simulation } = timeline;
  const fingerprints = (tables: readonly Table[]): unknown[][] =>
    tables.map((table, i) =>
      used[i].map((index) =>
        used[i].length > MAX_COMPARED_ROWS ? table.value(index) : table.row(index).join(),
      ),
    );
  const now = simulation.withTables(fingerprints);
  return timeline.aside(() => {
    timeline.seek(position);
    return simulation.withTables((tables) =>
      fingerprints(tables).map((before, i) => {
        const changed = used[i].filter((_, k) => !Object.is(before[k], now[i][k]));
        return new Map(changed.map((index) => [index, tables[i].row(index)]));
      }),
    );
  });
}
