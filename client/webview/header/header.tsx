import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { OverviewAnswer } from '../../../server/src/analysis/debugging';
import { counted, grouped } from '../../../server/src/base/numbers';
import { capitalized } from '../../../server/src/base/text';
import { send } from '../host';
import { CodeLink, Icon } from '../parts/buttons';
import { Notice, ShowProblems } from '../parts/notices';
import { useQuery } from '../use-query';
import { useView } from '../view';
import { ModelControls } from './controls';
import './header.css';
import { Scrubber } from './scrubber';

export function Header(): VNode {
  const { subject, at, scrub } = useView();
  const { answer: overview, error } = useQuery({ kind: 'overview', at });
  useEffect(() => {
    // An edit may have made the run shorter than the scrubbed position.
    if (!subject.debugger && overview && at !== undefined && at >= overview.present) scrub(undefined);
  }, [overview]);
  const { file, line } = (at !== undefined && overview?.next) || {};
  useEffect(() => {
    if (!file || !line) return;
    send({ type: 'point', line: { file, line } });
    return () => send({ type: 'point' });
  }, [file, line]);
  return (
    <header>
      <ModelControls>
        <h1 title={subject.name}>{subject.name}</h1>
        {subject.debugger && <span class="tag">{subject.busy ? 'running' : 'debugging'}</span>}
        {subject.busy && (
          <span class="busy" role="img" aria-label="Updating">
            <Icon name="loading" />
          </span>
        )}
      </ModelControls>
      {subject.error !== undefined && (
        <Notice kind="error">
          {capitalized(subject.error)}. These results are from before. <ShowProblems />
        </Notice>
      )}
      {error !== undefined && <Notice kind="error">{capitalized(error)}</Notice>}
      {overview && (
        <>
          {subject.error === undefined && <Ending {...overview} />}
          <div class="summary">
            <Figures {...overview} />
            <Scrubber overview={overview} />
          </div>
        </>
      )}
    </header>
  );
}

/** Why the run stopped, unless it simply exited or has merely been paused. */
function Ending({ totals, position, present, next }: OverviewAnswer): VNode | null {
  const { reason, message } = totals.stop;
  const { subject } = useView();
  if (subject.partial) return <Notice kind="warning">Still running. These results are partial.</Notice>;
  const paused = subject.debugger !== undefined || position < present;
  if (message === undefined || (reason === 'limit' && paused)) return null;
  return (
    <Notice kind={reason === 'fault' ? 'error' : 'warning'}>
      {capitalized(message)} {reason !== 'limit' && next && <CodeLink code={next} />}
    </Notice>
  );
}

function Figures({ totals, accuracy }: OverviewAnswer): VNode {
  const { mispredicts, lostCycles, cycles, cpi, conditionals } = totals;
  const figures = [
    [
      accuracy,
      'accuracy',
      `How often taken or not taken was guessed right, over ${counted(conditionals, 'conditional branch', 'conditional branches')}`,
    ],
    [
      grouped(mispredicts),
      mispredicts === 1 ? 'mispredict' : 'mispredicts',
      'Wrong guesses, found out only when the branch executed',
    ],
    [
      grouped(lostCycles ?? 0),
      lostCycles === 1 ? 'cycle lost' : 'cycles lost',
      `Of ${grouped(cycles ?? 0)}: what perfect prediction would save`,
    ],
    [cpi ? cpi.toFixed(2) : '–', 'CPI', 'Cycles per instruction: 1 is the ideal'],
  ];
  return (
    <dl class="figures">
      {figures.map(([value, name, meaning]) => (
        <div key={name} title={meaning}>
          <dt class="muted">{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
