import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { FlightRow, PipelineAnswer } from '../../../server/src/analysis/inspect/answers';
import type { Interval } from '../../../server/src/pipelines/record';
import { classes } from '../format';
import { CodeLink } from '../parts/buttons';
import { isOn, useView } from '../view';
import { covers, stageName } from './stages';

/** A cycle's width in pixels. */
const CYCLE = 28;
/** Room after the last cycle for the last row's remark. */
const REMARK_ROOM = 220;
const MAX_TICKS = 500;

interface Props {
  answer: PipelineAnswer;
  cycle: number;
  onPick(cycle: number): void;
}

/** A row for each instruction fetched, and a column for each cycle. */
export function Diagram({ answer, cycle, onPick }: Props): VNode {
  const { goTo, selected } = useView();
  const { rows, stages, firstCycle, lastCycle } = answer;
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (frame.current) centre(frame.current);
  }, [answer, cycle]);
  const box = ({ first, last }: Interval): Record<string, string> => ({
    left: `${(first - firstCycle) * CYCLE}px`,
    width: `${(last - first + 1) * CYCLE - 1}px`,
  });
  const pick = ({ currentTarget, clientX }: MouseEvent): void => {
    const { left } = (currentTarget as Element).getBoundingClientRect();
    onPick(firstCycle + Math.floor((clientX - left) / CYCLE));
  };
  const press = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    onPick(cycle + step);
  };
  const now = <span class="now" style={box({ first: cycle, last: cycle })} />;
  const cycles = lastCycle - firstCycle + 1;
  const every = Math.ceil(cycles / MAX_TICKS);
  const ticks = Array.from({ length: Math.ceil(cycles / every) }, (_, i) => firstCycle + i * every);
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
            <th class="lane" style={{ minWidth: `${cycles * CYCLE + REMARK_ROOM}px` }} onClick={pick}>
              {now}
              {ticks.map((tick) => (
                <span
                  key={tick}
                  class="tick"
                  title={`Cycle ${tick}`}
                  style={box({ first: tick, last: tick })}
                >
                  {tick < 1000 ? tick : `’${String(tick).slice(-2)}`}
                </span>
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
                {now}
                {row.stretches.map((stretch) => (
                  <span
                    key={stretch.first}
                    class={classes('stretch', stretch.held && (stretch.reason ? 'stalled' : 'held'))}
                    title={[stageName(stages[stretch.stage].name), stretch.reason].filter(Boolean).join(': ')}
                    data-stage={stageName(stages[stretch.stage].name)}
                    style={box(stretch)}
                  >
                    <span>
                      {stages[stretch.stage].name}
                      {stretch.reason && stretch.last - stretch.first > 1 && ` · ${stretch.reason}`}
                    </span>
                  </span>
                ))}
                <Remark row={row} left={((row.stretches.at(-1)?.last ?? 0) + 1 - firstCycle) * CYCLE} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** What befell an instruction, in the empty space after its flight. */
function Remark({ row: { index, verdict, stretches }, left }: { row: FlightRow; left: number }): VNode {
  const reasons = new Set(stretches.flatMap(({ reason }) => reason ?? []));
  return (
    <span class="remark muted" style={{ left: `${left}px` }}>
      {verdict && (
        <strong class={verdict}>{verdict === 'mispredict' ? '✕ mispredicted' : '○ redirected'} </strong>
      )}
      {index === null ? 'squashed' : [...reasons].join('; ')}
    </span>
  );
}

/** Scrolls to the chosen cycle, and to the instructions that are in flight then. */
function centre(frame: HTMLElement): void {
  const flying = frame.querySelectorAll<HTMLElement>('.flying');
  const now = frame.querySelector<HTMLElement>('.now');
  const labels = frame.querySelector('th')?.offsetWidth ?? 0;
  if (now) frame.scrollLeft = now.offsetLeft - (frame.clientWidth - labels - CYCLE) / 2;
  if (flying.length > 0) frame.scrollTop = flying[flying.length >> 1].offsetTop - frame.clientHeight / 2;
}
