import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Lens, TableRow, TableView } from '../../../server/src/analysis/debugging';
import { share } from '../format';
import { useWidth } from '../parts/use-width';
import { useQuery } from '../use-query';
import { useView } from '../view';
import { Magnified } from './lens';
import { gridFor, paintHeat, UNUSED, type Grid } from './heat-paint';

/** A whole table at a glance. The pointer or the arrow keys pick an entry, which is then given in words. */
export function HeatMap({ table, magnify }: { table: TableView; magnify: boolean }): VNode {
  const { at, goTo } = useView();
  const { name, heat, entriesPerCell } = table;
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const width = useWidth(frame);
  const theme = useThemeChanges();
  const grid = gridFor(heat.length);
  useEffect(() => {
    if (canvas.current && width > 0) paintHeat(canvas.current, heat, grid, width);
  }, [heat, width, theme]);

  const [pointed, point] = useState<number | undefined>(undefined);
  const cell = pointed === undefined ? undefined : Math.max(0, Math.min(pointed, heat.length - 1));
  const index = cell === undefined ? undefined : cell * entriesPerCell;
  const { answer } = useQuery(index === undefined ? undefined : { kind: 'entry', at, table: name, index });
  const entry = cell === undefined ? undefined : answer;
  const picked = [...new Set([...table.read, ...table.written])].map((i) => Math.floor(i / entriesPerCell));
  const open = (): void => {
    if (entry && entry.index === index && entry.users.length > 0) goTo(entry.users[0]);
  };
  const press = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') return open();
    const to = moved(cell ?? 0, event.key, heat, grid);
    if (to === undefined) return;
    event.preventDefault();
    point(to);
  };
  const hover = ({ offsetX, offsetY }: PointerEvent): void =>
    point(
      Math.floor(offsetY / grid.cellHeight) * grid.columns + Math.floor((offsetX / width) * grid.columns),
    );
  const lens = magnify ? (entry?.lens ?? table.lens) : undefined;
  const span = lens && lens.length < table.size ? spanOf(lens, entriesPerCell, grid) : undefined;
  const map = (
    <div
      ref={frame}
      class="heat-map"
      role="slider"
      tabIndex={0}
      aria-label={`${name} heat map`}
      aria-description="Arrow keys move by entry, Page Up and Page Down to an entry in use; Enter goes to its branch"
      aria-valuemin={0}
      aria-valuemax={table.size - 1}
      aria-valuenow={index ?? 0}
      aria-valuetext={entry && inWords(name, entry)}
      onFocus={() => point(cell ?? picked[0] ?? 0)}
      onBlur={() => point(undefined)}
      onKeyDown={press}
      onPointerMove={hover}
      onPointerLeave={() => point(undefined)}
      onClick={open}
    >
      <canvas ref={canvas} style={{ height: `${grid.rows * grid.cellHeight}px` }} />
      {span && <span class="span" style={boxOf(span.first, grid, span.cells)} />}
      {[...picked, ...(cell === undefined ? [] : [cell])].map((ringed, i) => (
        <span key={i} class="ring" style={boxOf(ringed, grid)} />
      ))}
      {entry && <span class="readout">{inWords(name, entry)}</span>}
    </div>
  );
  const ringed = entry ? [entry.index] : [...table.read, ...table.written];
  return (
    <div>
      {map}
      {lens && <Magnified lens={lens} picked={ringed} from={span} />}
    </div>
  );
}

/** The cells of the map that a lens covers, and how far across the map they lie. */
function spanOf(
  lens: Lens,
  entriesPerCell: number,
  { columns }: Grid,
): Record<'first' | 'cells' | 'left' | 'right', number> {
  const first = Math.floor(lens[0].index / entriesPerCell);
  const column = first % columns;
  const cells = Math.min(Math.ceil(lens.length / entriesPerCell), columns - column);
  return { first, cells, left: column / columns, right: (column + cells) / columns };
}

function inWords(table: string, { index, cells, users }: TableRow): string {
  const by = users.length > 0 ? `used by ${users.map(({ where }) => where).join(', ')}` : 'unused';
  return `${table}[${index}]: ${[...cells.filter(Boolean), by].join(', ')}`;
}

function moved(cell: number, key: string, heat: string, { columns }: Grid): number | undefined {
  const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[key];
  if (steps !== undefined) return within(cell + steps, heat) ? cell + steps : cell;
  const step = { PageUp: -1, PageDown: 1 }[key];
  if (step === undefined) return { Home: 0, End: heat.length - 1 }[key];
  let to = cell + step;
  while (heat[to] === UNUSED) to += step;
  return within(to, heat) ? to : cell;
}

function within(cell: number, heat: string): boolean {
  return cell >= 0 && cell < heat.length;
}

function boxOf(cell: number, { columns, cellHeight }: Grid, cells = 1): Record<string, string> {
  return {
    left: share(cell % columns, columns),
    top: `${Math.floor(cell / columns) * cellHeight}px`,
    width: share(cells, columns),
    height: `${cellHeight}px`,
  };
}

/** Rises whenever VS Code rewrites the theme's variables, which a canvas does not follow by itself. */
function useThemeChanges(): number {
  const [changes, setChanges] = useState(0);
  useEffect(() => {
    const observer = new MutationObserver(() => setChanges((count) => count + 1));
    observer.observe(document.documentElement, { attributeFilter: ['style'] });
    return () => observer.disconnect();
  }, []);
  return changes;
}
