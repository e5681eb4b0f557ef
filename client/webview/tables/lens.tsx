import type { VNode } from 'preact';
import type { Lens } from '../../../server/src/analysis/debugging';
import { classes } from '../format';
import { useView } from '../view';
import { heatColour } from './heat-colour';

interface Props {
  lens: Lens;
  /** The entries to ring. */
  picked: readonly number[];
  /** Where its entries lie across the heat map above, from 0 to 1. Absent if it shows the whole table. */
  from?: { readonly left: number; readonly right: number };
}

/** A stretch of the heat map drawn large, with each counter's bits. The rows below say the same in words. */
export function Magnified({ lens, picked, from }: Props): VNode {
  const { goTo } = useView();
  const long = lens[lens.length - 1].index >= 1000;
  return (
    <div class="lens" aria-hidden="true">
      {from && (
        <svg viewBox="0 0 1 1" preserveAspectRatio="none">
          <path d={`M${from.left} 0H${from.right}L1 1H0z`} />
        </svg>
      )}
      <div>
        {lens.map(({ index, cells, heat, users }, i) => (
          <span
            key={i}
            class={classes(users.length > 0 && 'goes', picked.includes(index) && 'ringed')}
            title={`Entry ${index}: ${cells.join(', ')}`}
            onClick={() => users.length > 0 && goTo(users[0])}
          >
            <code class={classes(heat !== null && 'used')} style={{ '--fill': heatColour(heat) }}>
              {cells[0]}
            </code>
            <small>{(!long || i % 4 === 0) && index}</small>
          </span>
        ))}
      </div>
    </div>
  );
}
