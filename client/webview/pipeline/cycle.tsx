import type { ComponentChildren, VNode } from 'preact';
import type { PipelineAnswer, UnitView } from '../../../server/src/analysis/inspect/answers';
import { classes } from '../format';
import { Code } from '../parts/cells';
import { covers, stageName } from './stages';

/** What each stage holds in one cycle, and on CVA6 the re-aligner, the queues and the scoreboard too. */
export function CycleDetail({ answer, cycle }: { answer: PipelineAnswer; cycle: number }): VNode {
  return (
    <div class="columns">
      <dl class="places">
        {answer.stages.map((stage) => (
          <Place key={stage.name} unit={stage} cycle={cycle}>
            <span class="stretch" data-stage={stageName(stage.name)}>
              {stage.name}
            </span>{' '}
            {stageName(stage.name)}
          </Place>
        ))}
      </dl>
      {answer.units.length > 0 && (
        <dl class="places">
          {answer.units.map((unit) => (
            <Place key={unit.name} unit={unit} cycle={cycle}>
              {unit.name}
            </Place>
          ))}
        </dl>
      )}
    </div>
  );
}

function Place({
  unit,
  cycle,
  children,
}: {
  unit: UnitView;
  cycle: number;
  children: ComponentChildren;
}): VNode {
  const holds = unit.holds.filter((hold) => covers(hold, cycle));
  return (
    <div>
      <dt>
        {children}
        {unit.slots !== undefined && (
          <span class="slots" role="img" aria-label={`${holds.length} of ${unit.slots} slots in use`}>
            {Array.from({ length: unit.slots }, (_, i) => (
              <span key={i} class={classes(holds.some(({ slot }) => slot === i) && 'full')} />
            ))}
          </span>
        )}
      </dt>
      <dd>
        {holds.length === 0 && <span class="muted">empty</span>}
        {holds.map((hold, i) => (
          <div key={i} class={classes('occupant', hold.squashed && 'squashed')}>
            {unit.slots !== undefined && (
              <span class="tag" title={`Slot ${hold.slot}`}>
                {hold.slot}
              </span>
            )}
            <Code code={hold} />
            {hold.squashed && <span class="unseen">squashed</span>}
            {/* Instructions of one fetched word have the same note. */}
            {hold.note !== holds[i + 1]?.note && <span class="muted">{hold.note}</span>}
          </div>
        ))}
      </dd>
    </div>
  );
}
