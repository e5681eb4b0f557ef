import type { ComponentChildren, VNode } from 'preact';
import type { CodeRef, PipelineAnswer } from '../../../server/src/analysis/inspect/answers';
import { classes } from '../format';
import { Code } from '../parts/cells';
import { covers, stageName } from './stages';

interface Occupant {
  readonly code: CodeRef;
  readonly squashed: boolean;
  readonly slot?: number;
  readonly note?: string;
}

/** What each stage holds in one cycle, and on CVA6 the re-aligner, the queues and the scoreboard too. */
export function CycleDetail({ answer, cycle }: { answer: PipelineAnswer; cycle: number }): VNode {
  const inStage = (stage: number): Occupant[] =>
    answer.rows.flatMap((row) => {
      const stretch = row.stretches.find((stretch) => stretch.stage === stage && covers(stretch, cycle));
      return stretch ? [{ code: row, squashed: row.index === null, note: stretch.reason }] : [];
    });
  return (
    <div class="columns">
      <dl class="places" aria-label="Stages">
        {answer.stages.map((stage, i) => (
          <Place key={stage} occupants={inStage(i)}>
            <strong>{stage}</strong> {stageName(stage)}
          </Place>
        ))}
      </dl>
      {answer.units.length > 0 && (
        <dl class="places" aria-label="Units">
          {answer.units.map(({ name, holds }) => (
            <Place
              key={name}
              occupants={holds.filter((hold) => covers(hold, cycle)).map((hold) => ({ ...hold, code: hold }))}
            >
              {name}
            </Place>
          ))}
        </dl>
      )}
    </div>
  );
}

function Place({ occupants, children }: { occupants: Occupant[]; children: ComponentChildren }): VNode {
  return (
    <div>
      <dt>{children}</dt>
      <dd>
        {occupants.length === 0 && <span class="muted">empty</span>}
        {occupants.map(({ code, squashed, slot, note }, i) => (
          <p key={i} class={classes(squashed && 'squashed')}>
            {slot !== undefined && <span class="tag">{slot}</span>} <Code code={code} />{' '}
            <span class="muted">{[squashed && 'wrong path', note].filter(Boolean).join(', ')}</span>
          </p>
        ))}
      </dd>
    </div>
  );
}
