import type { VNode } from 'preact';
import type { Spotlight } from '../../../server/src/analysis/debugging';
import { branchHeadline } from '../../../server/src/analysis/session';
import { capitalized } from '../../../server/src/base/text';
import { classes } from '../format';
import { Causes, Code, FixButton } from '../parts/cells';
import { Outcomes } from './outcomes';
import { Prediction } from './prediction';
import './spotlight.css';

const ROLES: Record<Spotlight['role'], string> = {
  next: 'About to run',
  latest: 'Just ran',
  selected: 'Selected',
  costliest: 'Costliest branch',
};

/** One branch's story: how it has fared, why, and how the tables below predict it. */
export function SpotlightCard({ spotlight }: { spotlight: Spotlight }): VNode {
  const { role, detail, outcome } = spotlight;
  // The Branches tab has the lesser causes too.
  const causes = detail.explanations.filter(({ count }, _, [biggest]) => 4 * count >= biggest.count);
  return (
    <section class={classes('card spotlight', outcome?.verdict)} aria-label="Branch in focus">
      <div>
        <div>
          <div class="spotlight-head">
            <h2>{ROLES[role]}</h2>
            <Code code={spotlight} />
          </div>
          <p>{detail.executed === 0 ? 'It has not run before' : capitalized(branchHeadline(detail))}.</p>
        </div>
        {detail.outcomes.length > 0 && (
          <Outcomes outcomes={detail.outcomes} jump={detail.kind !== 'conditional'} />
        )}
        {causes.length > 0 && <Causes of={causes} spelt={1} />}
        <FixButton pc={spotlight.pc} />
      </div>
      <Prediction spotlight={spotlight} />
    </section>
  );
}
