import type { VNode } from 'preact';
import type { BranchesAnswer } from '../../../server/src/analysis/debugging';
import { counted, percent } from '../../../server/src/base/numbers';
import { Section } from '../parts/section';

/** Every cycle of the run as one bar. The key lists the same parts in the same order. */
export function Breakdown({ answer: { cycles, breakdown } }: { answer: BranchesAnswer }): VNode {
  return (
    <Section title="Where the cycles went" note={counted(cycles, 'cycle')}>
      <div class="breakdown" aria-hidden="true">
        {breakdown.map((part) => (
          <span key={part.key} data-cost={part.key} title={part.label} style={{ flexGrow: part.cycles }} />
        ))}
      </div>
      <ul class="legend">
        {breakdown.map((part) => (
          <li key={part.key}>
            <span class="swatch" data-cost={part.key} />
            {part.label} <strong>{percent(part.cycles, cycles)}</strong>{' '}
            <span class="muted">{counted(part.cycles, 'cycle')}</span>
          </li>
        ))}
      </ul>
    </Section>
  );
}
