import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { BranchRow, BranchOrder } from '../../../server/src/analysis/debugging';
import { grouped, percent } from '../../../server/src/base/numbers';
import { classes } from '../format';
import { useRemembered } from '../host';
import { Icon, Pager } from '../parts/buttons';
import { Amount, Causes, Code, FixButton } from '../parts/cells';
import { Empty, Pending } from '../parts/notices';
import { Section } from '../parts/section';
import { useQuery } from '../use-query';
import { isOn, useView } from '../view';
import { Breakdown } from './breakdown';
import './branches.css';

interface Sort {
  readonly order: BranchOrder;
  readonly descending: boolean;
}

const COLUMNS: readonly { order: BranchOrder; title: string; class: string }[] = [
  { order: 'line', title: 'Branch', class: 'elastic' },
  { order: 'executed', title: 'Ran', class: 'number' },
  { order: 'taken', title: 'Taken', class: 'number wide-only' },
  { order: 'mispredicts', title: 'Missed', class: 'number' },
  { order: 'lostCycles', title: 'Cycles lost', class: 'number' },
];

export function BranchesTab(): VNode {
  const { at, selected } = useView();
  const [sort, setSort] = useRemembered<Sort>('sort', { order: 'lostCycles', descending: true });
  const [row, setRow] = useState<number | undefined>(undefined);
  useEffect(() => setRow(undefined), [selected]);
  const { answer, error } = useQuery({ kind: 'branches', at, ...sort, row, selected });
  if (!answer || error !== undefined) return <Pending error={error} />;
  const sortBy = (order: BranchOrder): void => {
    setSort({ order, descending: order === sort.order ? !sort.descending : order !== 'line' });
    setRow(0);
  };
  const sorted = sort.descending ? 'descending' : 'ascending';
  return (
    <>
      {answer.cycles > 0 && <Breakdown answer={answer} />}
      {answer.page.total === 0 ? (
        <Empty icon="git-branch" title="No branch or jump has run">
          There is nothing to predict until one does. Move on in time, or add a loop to the program.
        </Empty>
      ) : (
        <Section title="Branches and jumps" note="and why each one missed">
          <table class="branches" aria-label="Branches and jumps">
            <thead>
              <tr>
                {COLUMNS.map(({ order, title, class: kind }) => (
                  <th key={order} class={kind} aria-sort={order === sort.order ? sorted : undefined}>
                    <button type="button" onClick={() => sortBy(order)}>
                      {title}
                      {order === sort.order && <Icon name={sort.descending ? 'arrow-down' : 'arrow-up'} />}
                    </button>
                  </th>
                ))}
              </tr>
            </thead>
            {answer.page.rows.map((branch) => (
              <Branch key={branch.pc} branch={branch} mostLost={answer.mostLostCycles} />
            ))}
          </table>
          <Pager page={answer.page} of="branches" onTurn={setRow} />
        </Section>
      )}
    </>
  );
}

function Branch({ branch, mostLost }: { branch: BranchRow; mostLost: number }): VNode {
  const { selected, goTo } = useView();
  const picked = isOn(branch, selected);
  const rows = useRef<HTMLTableSectionElement>(null);
  useEffect(() => {
    if (picked) rows.current?.scrollIntoView({ block: 'nearest' });
  }, [picked]);
  return (
    <tbody ref={rows} class={classes('goes', picked && 'picked')} onClick={() => goTo(branch)}>
      <tr aria-current={picked}>
        <th scope="row" class="elastic">
          <Code code={branch} />
        </th>
        <td class="number">{grouped(branch.executed)}</td>
        <td class="number wide-only">{percent(branch.taken, branch.executed)}</td>
        <td class="number">{grouped(branch.mispredicts)}</td>
        <td class="number">
          <Amount value={branch.lostCycles ?? 0} most={mostLost} />
        </td>
      </tr>
      {branch.explanations.length > 0 && (
        <tr>
          <td colSpan={COLUMNS.length} class="muted">
            <Causes of={branch.explanations} spelt={picked ? Infinity : 1} />
            <FixButton pc={branch.pc} />
          </td>
        </tr>
      )}
    </tbody>
  );
}
