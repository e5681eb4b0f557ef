import type { VNode } from 'preact';
import type { Spotlight } from '../../../server/src/analysis/inspect/answers';
import { entriesRead } from '../../../server/src/analysis/timeline/changes';
import { binary } from '../../../server/src/base/numbers';
import type { EntryRead } from '../../../server/src/predictors/predictor';
import { classes, direction } from '../format';
import { Icon } from '../parts/buttons';

/** A wider counter has too many states to draw. */
const MAX_DRAWN_BITS = 3;

/** What fetch guesses for a branch, from which entries, and whether that is right. */
export function Prediction({ spotlight }: { spotlight: Spotlight }): VNode {
  const guess = spotlight.detail.direction;
  const counter = guess?.reads[0]?.counter;
  const past = spotlight.role === 'latest';
  const reads = entriesRead(spotlight.detail);
  return (
    <div>
      {guess && (
        <p>
          {past ? 'Guessed' : spotlight.role === 'next' ? 'Guess:' : 'Next guess:'}{' '}
          <strong>{direction(guess.taken)}</strong>
          {past ? ` (${guess.reason})` : `, because ${guess.reason}`}.
        </p>
      )}
      <Verdict spotlight={spotlight} />
      {counter && counter.bits <= MAX_DRAWN_BITS && <CounterStates {...counter} now={spotlight.counterNow} />}
      {reads.length > 0 && <Reads reads={reads} />}
    </div>
  );
}

function Verdict({ spotlight: { outcome, role, detail } }: { spotlight: Spotlight }): VNode | null {
  if (!outcome) return null;
  const { taken, verdict } = outcome;
  const went = `${role === 'next' ? 'It will be' : 'It was'} ${direction(taken)}`;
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

/** A saturating counter's states in a row, with the present one lit, and an arrow from the one that it has just left. */
function CounterStates({ value, bits, now = value }: { value: number; bits: number; now?: number }): VNode {
  const half = 2 ** (bits - 1);
  const side = (first: number, words: string): VNode => (
    <div class={first === 0 ? 'side' : 'side taken'}>
      <div>
        {Array.from({ length: half }, (_, i) => (
          <code key={i} class={classes('state', first + i === now ? 'lit' : first + i === value && 'left')}>
            {first + i === value && now < value && '←'}
            {binary(first + i, bits)}
            {first + i === value && now > value && '→'}
          </code>
        ))}
      </div>
      <span class="muted small">{words}</span>
    </div>
  );
  const label = `The counter is at ${binary(now, bits)}. Each taken moves it up, and each not taken down.`;
  return (
    <div class="counter" role="img" aria-label={label} title={label}>
      {side(0, 'guess not taken')}
      {side(half, 'guess taken')}
    </div>
  );
}

function Reads({ reads }: { reads: readonly EntryRead[] }): VNode {
  return (
    <details class="reads">
      <summary class="muted">Which entries, and why those</summary>
      <dl>
        {reads.map(({ table, index, arithmetic, state }, i) => (
          <div key={i}>
            <dt>
              <strong>{index === undefined ? table : `${table}[${index}]`}</strong> {state}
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
