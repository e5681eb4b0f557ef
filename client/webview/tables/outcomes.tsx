import type { VNode } from 'preact';
import type { Outcome } from '../../../server/src/analysis/debugging';
import { wayOf } from '../../../server/src/analysis/session';
import { classes } from '../format';

const MARKS: Record<Outcome['verdict'], string> = { correct: '', redirect: '○', mispredict: '✕' };

/**
 * A branch's latest guesses over what it did. The newest is on the right, and the oldest drop off a narrow panel.
 * A jump is always taken, so it shows only whether fetch found its target.
 */
export function Outcomes({ outcomes, jump }: { outcomes: readonly Outcome[]; jump: boolean }): VNode {
  const words = ({ taken, predictedTaken, verdict }: Outcome): string =>
    jump ? verdict : `guessed ${wayOf(predictedTaken)}, was ${wayOf(taken)}: ${verdict}`;
  const label = `Latest outcomes: ${outcomes.map(words).join('; ')}`;
  return (
    <div class={classes('outcomes', jump && 'jump')} role="img" aria-label={label}>
      <div class="muted heads">
        {(jump ? ['target'] : ['guess', 'outcome', 'miss']).map((head) => (
          <span key={head}>{head}</span>
        ))}
      </div>
      <div class="executions">
        {outcomes.toReversed().map((outcome, i) => (
          <span key={i} class={outcome.verdict} title={words(outcome)}>
            {!jump && <Bit taken={outcome.predictedTaken} />}
            {!jump && <Bit taken={outcome.taken} />}
            <span class="mark">{MARKS[outcome.verdict] || (jump && '✓')}</span>
          </span>
        ))}
      </div>
    </div>
  );
}

function Bit({ taken }: { taken: boolean }): VNode {
  return <span class={classes('bit', taken && 'taken')}>{taken ? 'T' : 'N'}</span>;
}
