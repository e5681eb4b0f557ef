import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { MarksAnswer, OverviewAnswer } from '../../../server/src/analysis/debugging';
import { counted, grouped } from '../../../server/src/base/numbers';
import { share } from '../format';
import { ask, send } from '../host';
import { CodeLink, Tool } from '../parts/buttons';
import { useQuery } from '../use-query';
import { useView } from '../view';

/** How long playing shows each instruction. */
const BEAT_MS = 300;

/** The run from start to end, with a mark for each mispredict. While debugging, it moves the debugger. */
export function Scrubber({ overview }: { overview: OverviewAnswer }): VNode {
  const { subject, at, scrub } = useView();
  const { debugger: moment } = subject;
  const end = moment?.furthest ?? overview.present;
  const position = Math.min(at ?? moment?.position ?? end, end);
  const marks = useQuery({ kind: 'marks', end }).answer;
  const preview = (to: number): void => scrub(!moment && to >= end ? undefined : to);
  const settle = (to: number): void => (moment ? send({ type: 'goTo', position: to }) : preview(to));
  const seekMispredict = async (direction: 'next' | 'previous'): Promise<void> => {
    if (moment)
      return send({ type: 'runToMispredict', direction: direction === 'next' ? 'forward' : 'backward' });
    const found = await ask({ kind: 'mispredict', at, direction });
    if (found && 'position' in found) settle(found.position ?? (direction === 'next' ? end : 0));
  };
  const [playing, setPlaying] = useState(false);
  useEffect(() => {
    if (position === end) return setPlaying(false);
    // Each step waits for the one before to be shown.
    if (!playing || overview.position !== position) return;
    const beat = setTimeout(() => preview(position + 1), BEAT_MS);
    return () => clearTimeout(beat);
  }, [playing, position, overview.position]);
  const playOrPause = (): void => {
    if (position === end) preview(0);
    setPlaying(!playing);
  };
  const searching = !moment && marks?.progress !== 1;
  const words = `${grouped(position)} of ${counted(end, 'instruction')}`;
  return (
    <div class="scrubber" role="group" aria-label="Timeline">
      <div class="track">
        {marks && <Marks marks={marks} end={end} />}
        <span class="future" style={{ width: share(end - position, end) }} />
        <input
          type="range"
          aria-label="Moment in the run"
          aria-valuetext={words}
          min={0}
          max={end}
          value={position}
          onInput={({ currentTarget }) => preview(currentTarget.valueAsNumber)}
          onChange={({ currentTarget }) => settle(currentTarget.valueAsNumber)}
        />
      </div>
      <div class="transport">
        {!moment && (
          <Tool
            icon={playing ? 'debug-pause' : 'play'}
            label={playing ? 'Pause' : 'Play the run slowly'}
            onClick={playOrPause}
          />
        )}
        <span class="muted moment">
          {at === undefined && !moment ? `End, after ${counted(end, 'instruction')}` : words}
          {(at !== undefined || moment) && overview.next && (
            <span class="wide-only">
              , next <CodeLink code={overview.next} />
            </span>
          )}
        </span>
        <Tool
          icon="chevron-left"
          label="Previous mispredict"
          disabled={position === 0 || searching}
          onClick={() => void seekMispredict('previous')}
        />
        <span class="muted key">mispredict</span>
        <Tool
          icon="chevron-right"
          label="Next mispredict"
          disabled={moment ? !overview.next : position === end || searching}
          onClick={() => void seekMispredict('next')}
        />
      </div>
    </div>
  );
}

function Marks({ marks: { mispredicts, width }, end }: { marks: MarksAnswer; end: number }): VNode {
  const most = Math.max(...mispredicts);
  const bars = mispredicts.map((count, i) =>
    count === 0 ? '' : `M${Math.min(i * width + (width - 1) / 2, end)} 1V${0.75 - (0.6 * count) / most}`,
  );
  return (
    <svg viewBox={`0 0 ${Math.max(end, 1)} 1`} preserveAspectRatio="none" aria-hidden="true">
      <path d={bars.join('')} />
    </svg>
  );
}
