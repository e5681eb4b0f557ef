import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { TableView } from '../../../server/src/analysis/debugging';
import { Empty, Pending } from '../parts/notices';
import { useQuery } from '../use-query';
import { useView } from '../view';
import { Contents } from './contents';
import { heatColour } from './heat-colour';
import { SpotlightCard } from './spotlight';
import { TableCard } from './table-card';
import './tables.css';

/** With more tables of directions than this, only the one that decides lists its entries unasked. */
const FEW_TABLES = 5;

export function TablesTab(): VNode {
  const { subject, at, selected } = useView();
  // Pages that the user turned to hold only until something else is picked out.
  const scene = JSON.stringify([subject.run, at, selected]);
  const [turned, setTurned] = useState({ scene, pages: {} });
  const cards = useRef<HTMLDivElement>(null);
  const pages = turned.scene === scene ? turned.pages : {};
  const costliest = at === undefined && !subject.debugger;
  const { answer, error } = useQuery({ kind: 'tables', at, selected, costliest, pages });
  if (!answer || error !== undefined) return <Pending error={error} />;
  const { stalls, spotlight, tables } = answer;
  if (stalls) {
    return (
      <Empty icon="debug-pause" title="Nothing is predicted">
        Fetch waits for every branch and jump, so there are no tables and no misses, only lost cycles. Choose
        another predictor above to win them back.
      </Empty>
    );
  }
  const directions = tables.filter(({ kind, size }) => kind !== 'targets' && kind !== 'stack' && size > 1);
  const deciding = spotlight?.detail.direction?.reads.at(0)?.table;
  const isMinor = (table: TableView): boolean =>
    directions.length > FEW_TABLES && directions.includes(table) && table.name !== deciding;
  return (
    <>
      <div class="lead">
        <Contents
          tables={tables}
          deciding={directions.length > 1 ? deciding : undefined}
          onPick={(i) => cards.current?.children[i].scrollIntoView()}
        />
        {spotlight ? (
          <SpotlightCard spotlight={spotlight} />
        ) : (
          <p class="card muted">No branch has run yet. Each one that does leaves its mark in these tables.</p>
        )}
      </div>
      {directions.length === 0 && <p class="muted">This predictor shows no table of directions.</p>}
      <div ref={cards} class="columns cards">
        {tables.map((table) => (
          <TableCard
            key={table.name}
            table={table}
            minor={isMinor(table)}
            onTurn={(first) => setTurned({ scene, pages: { ...pages, [table.name]: first } })}
          />
        ))}
      </div>
      {tables.length > 0 && <Legend />}
    </>
  );
}

function Legend(): VNode {
  const swatch = (heat: number | null): VNode => (
    <span class="swatch" style={{ '--fill': heatColour(heat) }} />
  );
  return (
    <ul class="legend muted" aria-label="Key to the heat maps">
      <li>{swatch(null)}unused</li>
      <li>{swatch(-1)}leans not taken</li>
      <li>{swatch(1)}leans taken, or filled</li>
      <li>
        <span class="swatch ring" />
        read or written
      </li>
    </ul>
  );
}
