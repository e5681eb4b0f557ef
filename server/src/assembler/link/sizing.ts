import { Evaluator, SIZING } from '../expressions/evaluator';
import type { Budget } from '../limits';
import { Abort, Mistake } from '../mistake';
import type { Section, Tail } from '../sections/section';

/** After this many rounds, branches may only grow, which ends any back and forth among them. */
const FREE_ROUNDS = 20;
const MOST_ROUNDS = 1000;

/**
 * Settles the size of every tail, and so each fragment's offset in its section. Like GNU as, it goes through
 * them in order until none changes, since where several answers fit the order decides which is found.
 */
export function settleSizes(sections: readonly Section[], budget: Budget): void {
  for (const { fragments } of sections) fragments.sort((a, b) => a.subsection - b.subsection);
  for (let round = 0; ; round++) {
    const evaluator = new Evaluator(SIZING, budget.steps);
    let changed: Tail | undefined;
    for (const section of sections) {
      budget.steps.spend(section.fragments.length, section.fragments[0].tail?.site);
      let address = section.fixedAddress ?? 0;
      for (const fragment of section.fragments) {
        fragment.address = address;
        address += fragment.length;
        const { tail, tailSize } = fragment;
        if (!tail) continue;
        fragment.tailSize = sizeOf(tail, address, evaluator, round < FREE_ROUNDS ? 0 : tailSize);
        if (fragment.tailSize !== tailSize) changed = tail;
        address += fragment.tailSize;
      }
      section.size = address - (section.fixedAddress ?? 0);
    }
    if (!changed && round > 0) return;
    if (round === MOST_ROUNDS)
      throw new Abort('the size of this depends on itself and never settles', changed!.site);
  }
}

function sizeOf(tail: Tail, address: number, evaluator: Evaluator, atLeast: number): number {
  try {
    return typeof tail.size === 'number' ? tail.size : tail.size(address, evaluator, atLeast);
  } catch (thrown) {
    // The mistake is met again, and reported, when the tail is written.
    if (thrown instanceof Mistake && !(thrown instanceof Abort)) return 0;
    throw thrown;
  }
}
