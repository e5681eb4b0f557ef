import type { VNode } from 'preact';
import { entriesRead, type Spotlight, type EntryRead } from '../../../server/src/analysis/debugging';
import { wayOf } from '../../../server/src/analysis/session';
import { Icon } from '../parts/buttons';
import { CounterStates } from './counter';

/** A wider counter has too many states to draw. */
const MAX_DRAWN_BITS = 3;

/** What fetch guesses for a branch, from which entries, and whether that is right. */
export function Prediction({ spotlight }: { spotlight: Spotlight }): VNode {
  const guess = spotlight.detail.direction;
  const counter = guess?.reads[0]?.counter;
  const past = spotlight.role === 'latest';
  const reads = entriesRead(spotlight.detail).concat(spotlight.detail.history ?? []);
  return (
    <div>
      {guess && (
        <p>
          {past ? 'Guessed' : spotlight.role === 'next' ? 'Guess:' : 'Next guess:'}{' '}
          <strong>{wayOf(guess.taken)}</strong>
          {past ? ':' : ', because'} {guess.reason}.
        </p>
      )}
      <Verdict spotlight={spotlight} />
      <div class="workings">
        {counter && counter.bits <= MAX_DRAWN_BITS && (
          <CounterStates {...counter} now={spotlight.counterNow} />
        )}
        {reads.length > 0 && <Reads reads={reads} open={!guess} />}
      </div>
    </div>
  );
}

function Verdict({ spotlight: { outcome, role, detail } }: { spotlight: Spotlight }): VNode | null {
  if (!outcome) return null;
  const { taken, verdict } = outcome;
  const went = `${role === 'next' ? 'It will be' : 'It was'} ${wayOf(taken)}`;
  const wrongWay = taken !== outcome.predictedTaken;
  const [icon, headline, why] = {
    correct: ['check', 'Right.', detail.direction ? `${went}.` : 'Fetch goes to the right place.'],
    redirect: ['circle', 'Redirected.', 'Fetch lacks the target, and decode supplies it.'],
    mispredict: ['close', 'Mispredicted.', wrongWay ? `${went}.` : 'Fetch goes to the wrong place.'],
  }[verdict];
  return (
    <p class={`verdict ${verdict}`}>
      <Icon name={icon} />
      <span>
        <strong>{headline}</strong> {why}
      </span>
    </p>
  );
}

function Reads({ reads, open }: { reads: readonly EntryRead[]; open: boolean }): VNode {
  return (
    <details class="reads" open={open}>
      <summary class="muted">Entries read</summary>
      <dl>
        {reads.map(({ table, index, arithmetic, state, isRegister }, i) => (
          <div key={i}>
            <dt>
              <strong>{index === undefined || isRegister ? table : `${table}[${index}]`}</strong> {state}
            </dt>
            <dd class="muted">
              <code>{arithmetic}</code>
            </dd>
          </div>
        ))}
      </dl>
    </details>
  );
}
