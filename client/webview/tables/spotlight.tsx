import type { VNode } from 'preact';
import type { Spotlight } from '../../../server/src/analysis/inspect/answers';
import type { Outcome } from '../../../server/src/analysis/tally';
import { branchHeadline } from '../../../server/src/analysis/wording';
import { capitalized, classes, direction } from '../format';
import { Causes, Code, FixButton } from '../parts/cells';
import { Prediction } from './prediction';

const ROLES: Record<Spotlight['role'], string> = {
  next: 'About to run',
  latest: 'Just ran',
  selected: 'Selected',
  costliest: 'Costliest branch',
};

const MARKS: Record<Outcome['verdict'], string> = { correct: '', redirect: '○', mispredict: '✕' };

/** One branch's story: how it has fared, why, and how the tables below predict it. */
export function SpotlightCard({ spotlight }: { spotlight: Spotlight }): VNode {
  const { role, detail } = spotlight;
  return (
    <section class="card spotlight" aria-label="Branch in focus">
      <div>
        <div class="spotlight-head">
          <h2>{ROLES[role]}</h2>
          <Code code={spotlight} />
        </div>
        <p>{detail.executed === 0 ? 'It has not run before' : capitalized(branchHeadline(detail))}.</p>
        {detail.outcomes.length > 0 && <Outcomes outcomes={detail.outcomes} />}
        {detail.explanations.length > 0 && <Causes of={detail.explanations.slice(0, 1)} />}
        <FixButton pc={spotlight.pc} />
      </div>
      <Prediction spotlight={spotlight} />
    </section>
  );
}

/** The newest is on the right, and the oldest drop off a narrow panel. */
function Outcomes({ outcomes }: { outcomes: readonly Outcome[] }): VNode {
  const words = ({ taken, verdict }: Outcome): string => `${direction(taken)}, ${verdict}`;
  const redirected = outcomes.some(({ verdict }) => verdict === 'redirect');
  return (
    <div>
      <div class="outcomes" role="img" aria-label={`Latest outcomes: ${outcomes.map(words).join('; ')}`}>
        {outcomes.toReversed().map((outcome, i) => (
          <span key={i} class={outcome.verdict} title={words(outcome)}>
            <span class={classes('bit', outcome.taken && 'taken')}>{outcome.taken ? 'T' : 'N'}</span>
            <span class="mark">{MARKS[outcome.verdict]}</span>
          </span>
        ))}
      </div>
      <p class="muted small">
        T taken, N not taken, {MARKS.mispredict} mispredicted
        {redirected && `, ${MARKS.redirect} redirected`}; newest last
      </p>
    </div>
  );
}
