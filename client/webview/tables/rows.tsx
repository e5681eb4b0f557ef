import type { VNode } from 'preact';
import type { TableRow, TableView } from '../../../server/src/analysis/debugging';
import { classes } from '../format';
import { CodeLink } from '../parts/buttons';
import { isOn, useView } from '../view';
import { heatColour } from './heat-colour';

/** A page of a table's entries in use, each with the branches that wrote it. */
export function Rows({ table }: { table: TableView }): VNode {
  return (
    <div class="scroll">
      <table class="entries" aria-label={`${table.name} entries`}>
        <thead>
          <tr>
            <th>entry</th>
            {table.columns.map((column, i) => (
              <th key={i}>{column}</th>
            ))}
            <th>{table.kind === 'stack' ? 'pushed by' : 'used by'}</th>
          </tr>
        </thead>
        <tbody>
          {table.page.rows.map((row) => (
            <Row key={row.index} table={table} row={row} />
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Row({ table, row: { index, cells, heat, users, was } }: { table: TableView; row: TableRow }): VNode {
  const { goTo, selected } = useView();
  const read = table.read.includes(index);
  const owner = users.find((user) => isOn(user, selected)) ?? users.at(0);
  const showsChange = table.kind === 'counters' && was !== undefined && was[0] !== cells[0];
  const isTop = table.kind === 'stack' && index === table.used - 1;
  const formatOf = (i: number): string | undefined => cells[i] && table.formats?.[table.columns[i]];
  return (
    <tr class={classes(owner && 'goes', (read || was) && 'picked')} onClick={() => owner && goTo(owner)}>
      <th scope="row">
        <span class="swatch" style={{ '--fill': heatColour(heat) }} />
        {index}
        {isTop && <span class="muted"> top</span>}
      </th>
      {cells.map((cell, i) => (
        <td key={i} class={classes(formatOf(i) === 'weights' && 'weights')}>
          {i === 0 && showsChange && <code class="muted">{was[0]}→</code>}
          {formatOf(i) === 'weights' ? <Weights text={cell} /> : formatOf(i) ? <code>{cell}</code> : cell}
        </td>
      ))}
      <td>
        <span class="users">
          {users.map((user) => (
            <CodeLink key={user.pc} code={user} />
          ))}
          {(read || was) && (
            <span class="tag">{[read && 'read', was && 'written'].filter(Boolean).join(', ')}</span>
          )}
        </span>
      </td>
    </tr>
  );
}

/** A list of signed numbers as bars, up for positive and down for negative. */
function Weights({ text }: { text: string }): VNode {
  const weights = text.split(' ').map(Number);
  const most = Math.max(1, ...weights.map(Math.abs));
  return (
    <svg role="img" aria-label={text} viewBox={`0 -1 ${weights.length} 2`} preserveAspectRatio="none">
      <title>{text}</title>
      {weights.map((weight, i) => (
        <path
          key={i}
          d={`M${i} 0h0.8v${-weight / most || 0.06}h-0.8z`}
          style={{ fill: heatColour(Math.sign(weight)) }}
        />
      ))}
    </svg>
  );
}
