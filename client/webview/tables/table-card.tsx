import type { VNode } from 'preact';
import type { TableRow, TableView } from '../../../server/src/analysis/debugging';
import { grouped } from '../../../server/src/base/numbers';
import { useRemembered } from '../host';
import { Pager, Tool } from '../parts/buttons';
import { Section } from '../parts/section';
import { HeatMap } from './heat-map';
import { Rows } from './rows';

interface Props {
  table: TableView;
  /** Whether it shows only its heat map until the user unfolds it. */
  minor: boolean;
  onTurn(first: number): void;
}

export function TableCard({ table, minor, onTurn }: Props): VNode {
  const { name, description, kind, size, used, shared, page } = table;
  const [unfolded, unfold] = useRemembered<boolean | undefined>(`unfolded ${name}`, undefined);
  const fullName = table.role?.fullName;
  const note = <span title={description}>{fullName ?? description}</span>;
  if (size === 1 && kind === 'histories') {
    return (
      <Section title={name} note={note}>
        <Register row={page.rows[0]} />
      </Section>
    );
  }
  const open = unfolded ?? !minor;
  const actions = (
    <span class="muted usage">
      {grouped(used)} of {grouped(size)} used{shared > 0 && <strong>, {grouped(shared)} shared</strong>}
      <Tool
        icon={open ? 'chevron-up' : 'chevron-down'}
        label={`${open ? 'Hide' : 'Show'} the entries of ${name}`}
        onClick={() => unfold(!open)}
      />
    </span>
  );
  return (
    <Section title={name} note={fullName && note} actions={actions}>
      {!fullName && <p class="muted small description">{description}</p>}
      <HeatMap table={table} magnify={open} />
      {open && page.total > 0 && <Rows table={table} />}
      {open && <Pager page={page} of={name} onTurn={onTurn} />}
    </Section>
  );
}

function Register({ row: { cells, was } }: { row: TableRow }): VNode {
  return (
    <p class="register">
      <code style={{ '--columns': Math.min(cells[0].length, 32) }}>
        {[...cells[0]].map((bit, i) => (
          <span key={i} class={{ 0: 'bit', 1: 'bit taken' }[bit]}>
            {bit}
          </span>
        ))}
      </code>
      {was && <span class="tag">written</span>}
    </p>
  );
}
