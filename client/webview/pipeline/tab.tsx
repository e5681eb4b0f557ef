import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { grouped } from '../../../server/src/base/numbers';
import { Tool } from '../parts/buttons';
import { Empty, Pending } from '../parts/notices';
import { Section } from '../parts/section';
import { useQuery } from '../use-query';
import { useView } from '../view';
import { CycleDetail } from './cycle';
import { Diagram } from './diagram';
import './pipeline.css';

interface Choice {
  readonly scene: string;
  readonly until?: number;
  readonly cycle?: number;
}

export function PipelineTab(): VNode {
  const { subject, at } = useView();
  // The window and the cycle that the user chose hold only until the moment moves.
  const scene = `${subject.run} ${at}`;
  const [choice, choose] = useState<Choice>({ scene });
  const { until, cycle: chosen }: Choice = choice.scene === scene ? choice : { scene };
  const { answer, error } = useQuery({ kind: 'pipeline', at, until });
  if (!answer || error !== undefined) return <Pending error={error} />;
  if (answer.rows.length === 0) return <Empty icon="circle-slash" title="No instruction has run" />;
  const { firstCycle, lastCycle, earlier, later } = answer;
  const present = at === undefined && until === undefined ? subject.debugger?.cycle : undefined;
  const cycle = Math.max(firstCycle, Math.min(chosen ?? present ?? answer.cycle, lastCycle));
  const pick = (cycle: number): void => choose({ scene, until, cycle });
  const turn = (icon: string, label: string, to: number | null): VNode => (
    <Tool
      icon={icon}
      label={label}
      disabled={to === null}
      onClick={() => choose({ scene, until: to ?? until })}
    />
  );
  const step = (icon: string, label: string, to: number): VNode => (
    <Tool icon={icon} label={label} disabled={to < firstCycle || to > lastCycle} onClick={() => pick(to)} />
  );
  return (
    <>
      <Section
        title="Instructions against cycles"
        actions={
          <span>
            {turn('arrow-up', 'Earlier instructions', earlier)}
            {turn('arrow-down', 'Later instructions', later)}
          </span>
        }
      >
        <Diagram answer={answer} cycle={cycle} onPick={pick} />
        <Legend />
      </Section>
      <Section
        title={`In cycle ${grouped(cycle)}`}
        actions={
          <span>
            {step('arrow-left', 'Previous cycle', cycle - 1)}
            {step('arrow-right', 'Next cycle', cycle + 1)}
          </span>
        }
      >
        <CycleDetail answer={answer} cycle={cycle} />
      </Section>
    </>
  );
}

function Legend(): VNode {
  return (
    <ul class="legend muted" aria-label="Key to the diagram">
      <li>
        <span class="swatch stretch" />
        enters
      </li>
      <li>
        <span class="swatch stretch held" />
        stays
      </li>
      <li>
        <span class="swatch stretch stalled" />
        stalls
      </li>
      <li class="squashed">
        <span class="swatch stretch" />
        squashed after a wrong guess
      </li>
    </ul>
  );
}
