import type { VNode } from 'preact';
import { binary } from '../../../server/src/base/numbers';
import { classes } from '../format';

interface Props {
  value: number;
  bits: number;
  /** What it has become since it was read. */
  now?: number;
}

/** A saturating counter as a state machine, with the present state lit and the step just taken in bold. */
export function CounterStates({ value, bits, now = value }: Props): VNode {
  const states = Array.from({ length: 2 ** bits }, (_, state) => state);
  const label = `The counter is at ${binary(now, bits)}. Each taken moves it up, and each not taken down.`;
  const took = (from: number, to: number): string => classes(value === from && now === to && 'took');
  return (
    <div
      class="counter"
      role="img"
      aria-label={label}
      title={label}
      style={{ flexBasis: `${130 + 105 * bits}px` }}
    >
      <div class="states">
        {states.map((state) => [
          state > 0 && (
            <span key={`to ${state}`} class="steps">
              <span class={took(state - 1, state)}>T</span>
              <span class={took(state, state - 1)}>N</span>
            </span>
          ),
          <code
            key={state}
            class={classes('state', 2 * state >= states.length && 'taken', state === now && 'lit')}
          >
            {binary(state, bits)}
          </code>,
        ])}
      </div>
      <div class="sides muted small">
        <span>guess not taken (N)</span>
        <span>guess taken (T)</span>
      </div>
    </div>
  );
}
