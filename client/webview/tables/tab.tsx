import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { TableView } from '../../../server/src/analysis/inspect/answers';
import { Pending } from '../parts/notices';
import { useQuery } from '../use-query';
import { useView } from '../view';
import { heatColour } from './heat-colour';
import { inPlainWords } from './names';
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
  const { spotlight, tables } = answer;
  const directions = tables.filter(({ kind, size }) => kind !== 'targets' && kind !== 'stack' && size > 1);
  const deciding = spotlight?.detail.direction?.reads.at(0)?.table;
  const isMinor = (table: TableView): boolean =>
    directions.length > FEW_TABLES && directions.includes(table) && table.name !== deciding;
  return (
    <>
      <div class="lead">
        <Contents tables={tables} onPick={(i) => cards.current?.children[i].scrollIntoView()} />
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

/** The model's tables by name, so that all are in sight however far down they stand. */
function Contents({ tables, onPick }: { tables: readonly TableView[]; onPick(table: number): void }): VNode {
  return (
    <nav class="contents" aria-label="Go to a table">
      {tables.map(({ name, description }, i) => (
        <button key={name} type="button" class="tag" title={description} onClick={() => onPick(i)}>
          <strong>{name}</strong> {tables.length <= 3 && inPlainWords(name).question}
        </button>
      ))}
    </nav>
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
