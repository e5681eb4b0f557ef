import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Pending } from '../parts/notices';
import { useQuery } from '../use-query';
import { useView } from '../view';
import { SpotlightCard } from './spotlight';
import { TableCard } from './table-card';
import './tables.css';
import { heatColour } from './heat-colour';

export function TablesTab(): VNode {
  const { subject, at, selected } = useView();
  // Pages that the user turned to hold only until something else is picked out.
  const scene = JSON.stringify([subject.run, at, selected]);
  const [turned, setTurned] = useState({ scene, pages: {} });
  const pages = turned.scene === scene ? turned.pages : {};
  const costliest = at === undefined && !subject.debugger;
  const { answer, error } = useQuery({ kind: 'tables', at, selected, costliest, pages });
  if (!answer || error !== undefined) return <Pending error={error} />;
  const { spotlight, tables } = answer;
  const guesses = tables.some(({ kind }) => kind !== 'targets' && kind !== 'stack');
  return (
    <>
      {spotlight ? (
        <SpotlightCard spotlight={spotlight} />
      ) : (
        <p class="card muted">No branch has run yet. Each one that does leaves its mark in these tables.</p>
      )}
      <div class="columns">
        {tables.map((table) => (
          <TableCard
            key={table.name}
            table={table}
            onTurn={(first) => setTurned({ scene, pages: { ...pages, [table.name]: first } })}
          />
        ))}
      </div>
      {guesses ? (
        <Legend />
      ) : (
        <p class="muted">This predictor keeps no table of directions: it learns nothing.</p>
      )}
    </>
  );
}

function Legend(): VNode {
  const swatch = (heat: number): VNode => <span class="swatch" style={{ '--fill': heatColour(heat) }} />;
  return (
    <ul class="legend muted" aria-label="Key to the heat maps">
      <li>{swatch(-1)}leans not taken</li>
      <li>{swatch(1)}leans taken, or filled</li>
      <li>
        <span class="swatch ring" />
        read or written
      </li>
    </ul>
  );
}
