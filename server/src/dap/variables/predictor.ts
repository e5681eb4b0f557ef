import {
  entriesRead,
  entryName,
  eventText,
  type BranchEvent,
  type Moment,
  type NamedTable,
} from '../../analysis/debugging';
import { counted } from '../../base/numbers';
import type { Debuggee } from '../debuggee';
import type { Item } from './item';

const MAX_IN_USE = 1000;

/** First the entries that the current or latest branch used, then the totals, then the whole tables. */
export function predictorItems({ moment, names: { tables } }: Debuggee): Item[] {
  const event = moment.upcoming ?? moment.latest;
  const used = event ? usedEntries(tables, event) : [];
  const { transfers, mispredicts, directionMisses, redirects } = moment.totals;
  const totals = {
    mispredicts,
    'direction misses': directionMisses,
    redirects,
    'branches and jumps': transfers,
  };
  return [
    ...used,
    ...(event ? [eventItem(event, event === moment.upcoming ? 'this branch' : 'latest branch')] : []),
    ...changeItems(moment),
    ...Object.entries(totals).map(([name, count]) => ({ name, text: String(count) })),
    ...tables.map(tableItem).filter(({ name }) => !used.some((item) => item.name === name)),
  ];
}

export function tableItem(table: NamedTable): Item {
  const { name, size, description: meaning } = table;
  if (size === 1) return { ...entryItem(table, 0), meaning };
  const inUse = (): Item[] => table.inUse(MAX_IN_USE).map((index) => entryItem(table, index));
  return {
    name,
    meaning,
    text: counted(size, 'entry', 'entries'),
    expression: name,
    children: () => [{ name: 'in use', children: inUse }],
    entries: { count: size, at: (index) => ({ ...entryItem(table, index), name: `[${index}]` }) },
  };
}

function usedEntries(tables: readonly NamedTable[], event: BranchEvent): Item[] {
  return entriesRead(event).map(({ table: name, index, arithmetic: meaning, state }) => {
    const table = tables.find((table) => table.name === name);
    const isEntry = table && index !== undefined && index < table.size;
    return isEntry
      ? { ...entryItem(table, index), meaning }
      : { name: `${name} lookup`, text: state, meaning };
  });
}

function entryItem(table: NamedTable, index: number): Item {
  const name = entryName(table, index);
  return { name, expression: name, place: table.entry(index) };
}

function eventItem(event: BranchEvent, name: string): Item {
  const { span, pc, execution, direction } = event;
  return {
    name,
    text: eventText(event),
    children: () => [
      { name: 'at', text: span ? `line ${span.line}, ${pc}` : pc },
      { name: 'execution', text: String(execution) },
      ...(direction ? [{ name: 'reason', text: direction.reason }] : []),
      ...entriesRead(event).map(({ table, arithmetic }) => ({ name: `${table} index`, text: arithmetic })),
    ],
  };
}

function changeItems({ changes }: Moment): Item[] {
  if (changes.length === 0) return [];
  const children = (): Item[] =>
    changes.map(({ name, before, after }) => ({ name, text: `${before} → ${after}` }));
  return [{ name: 'just changed', text: changes.map(({ name }) => name).join(', '), children }];
}
