import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { FlightRow, PipelineAnswer, Interval } from '../../../server/src/analysis/debugging';
import { brief, classes } from '../format';
import { CodeLink } from '../parts/buttons';
import { isOn, useView } from '../view';
import { columnsOf, covers } from './columns';

/** A column's width in pixels. */
const COLUMN = 28;
/** Room after the last cycle for the last row's remark. */
const REMARK_ROOM = 220;

interface Props {
  answer: PipelineAnswer;
  cycle: number;
  onPick(cycle: number): void;
}

/** A row for each instruction fetched, and a column for each cycle. */
export function Diagram({ answer, cycle, onPick }: Props): VNode {
  const { goTo, selected } = useView();
  const { rows, stages } = answer;
  const columns = columnsOf(answer);
  const columnOf = (cycle: number): number => columns.findIndex((column) => covers(column, cycle));
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (frame.current) centre(frame.current);
  }, [answer, cycle]);
  const box = ({ first, last }: Interval): Record<string, string> => ({
    left: `${columnOf(first) * COLUMN}px`,
    width: `${(columnOf(last) - columnOf(first) + 1) * COLUMN - 1}px`,
  });
  const pick = ({ currentTarget, clientX }: MouseEvent): void => {
    const { left } = (currentTarget as Element).getBoundingClientRect();
    const column = columns.at(Math.floor((clientX - left) / COLUMN));
    if (column) onPick(column.first);
  };
  const press = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    onPick(cycle + step);
  };
  const now = <span class="now" style={box({ first: cycle, last: cycle })} />;
  const folds = columns
    .filter(({ first, last }) => last > first)
    .map((fold) => <span key={fold.first} class="fold" style={box(fold)} />);
  return (
    <div
      ref={frame}
      class="diagram"
      role="group"
      aria-label="Pipeline diagram"
      tabIndex={0}
      onKeyDown={press}
    >
      <table>
        <thead>
          <tr>
            <th>cycle</th>
            <th
              class="lane"
              style={{ minWidth: `${columns.length * COLUMN + REMARK_ROOM}px` }}
              onClick={pick}
            >
              {now}
              {columns.map((column) => (
                <Tick key={column.first} {...column} style={box(column)} />
              ))}
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row, i) => (
            <tr
              key={i}
              class={classes(
                row.index === null && 'squashed',
                isOn(row, selected) && 'picked',
                row.stretches.some((stretch) => covers(stretch, cycle)) && 'flying',
              )}
            >
              <th scope="row" class="goes" onClick={() => goTo(row)}>
                <div>
                  <CodeLink code={row}>{row.line ?? row.pc}</CodeLink>
                  <code title={row.instruction}>{row.instruction}</code>
                </div>
              </th>
              <td class="lane" onClick={pick}>
                {folds}
                {now}
                {row.stretches.map((stretch) => (
                  <span
                    key={stretch.first}
                    class={classes('stretch', stretch.held && (stretch.reason ? 'stalled' : 'held'))}
                    title={[stages[stretch.stage].role, stretch.reason].filter(Boolean).join(': ')}
                    data-stage={stages[stretch.stage].role}
                    style={box(stretch)}
                  >
                    <span>{stages[stretch.stage].name}</span>
                  </span>
                ))}
                <Remark row={row} left={(columnOf(row.stretches.at(-1)?.last ?? 0) + 1) * COLUMN} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Tick({ first, last, style }: Interval & { style: Record<string, string> }): VNode {
  const number = first < 1000 ? first : `’${String(first).slice(-2)}`;
  const title = last > first ? `Cycles ${first} to ${last}, in which nothing moves` : `Cycle ${first}`;
  return (
    <span class={classes(last > first && 'fold')} title={title} style={style}>
      {last > first ? `+${brief(last - first + 1)}` : number}
    </span>
  );
}

/** What befell an instruction, in the empty space after its flight. */
function Remark({ row: { index, verdict, stretches }, left }: { row: FlightRow; left: number }): VNode {
  const reasons = new Set(stretches.flatMap(({ reason }) => reason ?? []));
  return (
    <span class="remark muted" style={{ left: `${left}px` }}>
      <span>
        {verdict && (
          <strong class={verdict}>{verdict === 'mispredict' ? '✕ mispredicted' : '○ redirected'} </strong>
        )}
        {index === null ? 'squashed' : [...reasons].join('; ')}
      </span>
    </span>
  );
}

/** Scrolls to the chosen cycle, and to the instructions that are in flight then. */
function centre(frame: HTMLElement): void {
  const flying = frame.querySelectorAll<HTMLElement>('.flying');
  const now = frame.querySelector<HTMLElement>('.now');
  const labels = frame.querySelector('th')?.offsetWidth ?? 0;
  // In whole columns, so that no box is cut in half beside the labels.
  const before = Math.floor((0.4 * (frame.clientWidth - labels)) / COLUMN);
  if (now) frame.scrollLeft = now.offsetLeft - before * COLUMN;
  if (flying.length === 0) return;
  const { offsetTop, offsetHeight } = flying[0];
  const spare = Math.floor(frame.clientHeight / offsetHeight) - 1 - flying.length;
  frame.scrollTop = offsetTop - offsetHeight * (1 + Math.max(0, Math.ceil(spare / 2)));
}
