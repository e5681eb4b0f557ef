import type { VNode } from 'preact';
import type { Hold, PipelineAnswer, UnitView } from '../../../server/src/analysis/debugging';
import { classes } from '../format';
import { CodeLink } from '../parts/buttons';
import { Code } from '../parts/cells';
import { covers } from './columns';
import './cycle.css';

/** A stage that holds more than this lists only its oldest; the queues show the rest. */
const MAX_IN_STAGE = 3;

/** What each stage holds in one cycle, and on CVA6 the re-aligner, the queues and the scoreboard too. */
export function CycleDetail({ answer, cycle }: { answer: PipelineAnswer; cycle: number }): VNode {
  const now = (unit: UnitView): UnitView => ({
    ...unit,
    holds: unit.holds.filter((hold) => covers(hold, cycle)),
  });
  return (
    <>
      <ol class="stages">
        {answer.stages.map((stage) => (
          <Stage key={stage.name} stage={now(stage)} />
        ))}
      </ol>
      {answer.units.length > 0 && (
        <dl class="units">
          {answer.units.map((unit) => (
            <Unit key={unit.name} unit={now(unit)} />
          ))}
        </dl>
      )}
    </>
  );
}

function Stage({ stage: { name, role, holds } }: { stage: UnitView }): VNode {
  const notes = new Set(holds.map(({ note }) => note).filter(Boolean));
  const doomed = holds.length > 0 && holds.every(({ squashed }) => squashed);
  return (
    <li class={classes(holds.length === 0 && 'bubble', doomed && 'doomed')} data-stage={role}>
      <p class="stage-name">
        <strong>{name}</strong> {role}
      </p>
      <div>
        {holds.length === 0 && <p class="muted">empty</p>}
        {holds.slice(0, MAX_IN_STAGE).map((hold, i) => (
          <p key={i} class={classes(hold.squashed && 'squashed')}>
            <CodeLink code={hold}>
              <code>{hold.instruction}</code>
            </CodeLink>
            <Fate hold={hold} />
          </p>
        ))}
        {holds.length > MAX_IN_STAGE && <p class="muted">and {holds.length - MAX_IN_STAGE} more</p>}
        {doomed && <p class="fate">wrong path</p>}
        {notes.size > 0 && <p class="muted">{[...notes].join('; ')}</p>}
      </div>
    </li>
  );
}

function Unit({ unit: { name, slots, holds } }: { unit: UnitView }): VNode {
  const stateOf = (slot: number): string => {
    const hold = holds.find((hold) => hold.slot === slot);
    return classes(hold && 'full', hold?.squashed && 'doomed');
  };
  return (
    <div>
      <dt>
        <strong>{name}</strong>
        {slots !== undefined && (
          <span class="slots" role="img" aria-label={`${holds.length} of ${slots} slots in use`}>
            {Array.from({ length: slots }, (_, slot) => (
              <span key={slot} class={stateOf(slot)} />
            ))}
          </span>
        )}
        {holds.length === 0 && <span class="muted">empty</span>}
      </dt>
      <dd>
        {holds.map((hold, i) => (
          <div key={i} class={classes('occupant', hold.squashed && 'squashed')}>
            {slots !== undefined && (
              <span class="tag" title={`Slot ${hold.slot}`}>
                {hold.slot}
              </span>
            )}
            <Code code={hold} />
            <Fate hold={hold} />
            {/* Instructions of one fetched word have the same note. */}
            {hold.note !== holds[i + 1]?.note && <span class="muted">{hold.note}</span>}
          </div>
        ))}
      </dd>
    </div>
  );
}

/** Says to a screen reader what the line through an instruction shows. */
function Fate({ hold }: { hold: Hold }): VNode | null {
  return hold.squashed ? <span class="unseen">squashed</span> : null;
}
