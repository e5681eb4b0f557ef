import type { VNode } from 'preact';
import type { TableRow, TableView } from '../../../server/src/analysis/inspect/answers';
import { grouped } from '../../../server/src/base/numbers';
import { classes } from '../format';
import { CodeLink, Pager } from '../parts/buttons';
import { Section } from '../parts/section';
import { isOn, useView } from '../view';
import { heatColour } from './heat-colour';
import { HeatMap } from './heat-map';

const FULL_NAMES = new Map([
  ['PHT', 'pattern history table'],
  ['BHT', 'branch history table'],
  ['BTB', 'branch target buffer'],
  ['RAS', 'return address stack'],
  ['GHR', 'global history register'],
  ['RetiredGHR', 'the same, as of commit'],
]);

export function TableCard({ table, onTurn }: { table: TableView; onTurn(first: number): void }): VNode {
  const { name, description, kind, size, used, shared, page } = table;
  const fullName = FULL_NAMES.get(name.split('_')[0]);
  const isRegister = size === 1 && kind === 'histories';
  const usage = `${grouped(used)} of ${grouped(size)} used${shared > 0 ? `, ${grouped(shared)} shared` : ''}`;
  return (
    <Section
      title={name}
      note={fullName && <span title={description}>{fullName}</span>}
      actions={!isRegister && <span class="muted usage">{usage}</span>}
    >
      <p class={classes('muted description', fullName && 'roomy-only')}>{description}</p>
      {isRegister ? <Register row={page.rows[0]} /> : <HeatMap table={table} />}
      {!isRegister && page.total > 0 && <Rows table={table} />}
      <Pager page={page} of={name} onTurn={onTurn} />
    </Section>
  );
}

function Register({ row: { cells, was } }: { row: TableRow }): VNode {
  return (
    <p class="register">
      <code>
        {[...cells[0]].map((bit, i) => (
          <span key={i} class={bit === '1' ? 'bit taken' : 'bit'}>
            {bit}
          </span>
        ))}
      </code>
      {was && <span class="tag">written</span>}
    </p>
  );
}

function Rows({ table }: { table: TableView }): VNode {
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
  return (
    <tr class={classes(owner && 'goes', (read || was) && 'picked')} onClick={() => owner && goTo(owner)}>
      <th scope="row">
        <span
          class="swatch"
          style={{ '--fill': users.length > 0 || was ? heatColour(heat) : 'var(--tint)' }}
        />
        {index}
      </th>
      {cells.map((cell, i) => (
        <td key={i}>
          {i === 0 && showsChange && <code class="muted">{was[0]}→</code>}
          {/^(0x[\da-f]+|[01]+)$/.test(cell) ? <code>{cell}</code> : cell}
        </td>
      ))}
      <td>
        <span class="users">
          {users.map((user) => (
            <CodeLink key={user.pc} code={user} />
          ))}
          <span class="marks">
            {read && <span class="tag">read</span>} {was && <span class="tag">written</span>}
          </span>
        </span>
      </td>
    </tr>
  );
}
