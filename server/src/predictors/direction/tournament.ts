import { grouped } from '../../base/numbers';
import { choice, integer, nested, size } from '../../spec/options';
import type { Definition, Family } from '../../spec/spec';
import { definePredictor } from '../define';
import type { PredictorModel, PredictorSpec } from '../model';
import type { Assembly } from '../parts/assembly';
import { MAX_ENTRIES, SHIFT } from '../parts/common-options';
import { byAddress, concat } from '../parts/indexing';
import type { InFlight } from '../parts/part';

const MAX_TOTAL = 3 * MAX_ENTRIES;

/** After McFarling, DEC WRL note TN-36. `predictors` is what the two sides are chosen from. */
export function tournament(predictors: () => Family<PredictorModel>): Definition<PredictorModel> {
  return definePredictor({
    name: 'tournament',
    doc: 'Two predictors, and a table of two-bit counters that learns which to believe',
    options: {
      first: nested('local', predictors, 'The predictor that a low chooser picks'),
      second: nested('gshare', predictors, 'The predictor that a high chooser picks'),
      entries: size(4096, 1, MAX_ENTRIES, 'Counters in the chooser'),
      by: choice('pc', ['pc', 'history'], 'What picks the chooser: the address or the global history'),
      init: integer(1, 0, 3, 'What each chooser starts at'),
      train: choice('both', ['both', 'chosen'], 'Whose counters learn from a branch'),
      shift: SHIFT,
    },
    traits: ({ first, second, entries }) => ({
      entries: entries + entriesOf(first) + entriesOf(second),
      custom: first.custom || second.custom,
      needsTargets: first.needsTargets || second.needsTargets,
      relativeCost: Math.max(first.relativeCost ?? 1, second.relativeCost ?? 1),
    }),
    check({ first, second, entries }) {
      if (first.stalls || second.stalls) return 'stall makes no prediction to choose';
      const total = entries + entriesOf(first) + entriesOf(second);
      if (total <= MAX_TOTAL) return false;
      return `its tables may hold ${grouped(MAX_TOTAL)} entries in all, not ${grouped(total)}`;
    },
    build({ entries, by, init, train, ...shape }, parts) {
      const sides: [string, string] =
        shape.first.name === shape.second.name ? ['first', 'second'] : [shape.first.name, shape.second.name];
      const first = parts.predictor(shape.first, sides[0]);
      const second = parts.predictor(shape.second, sides[1]);
      const description = `Two-bit counters that choose between ${sides.join(' and ')}`;
      const index = by === 'history' ? concat(parts.globalHistory(Math.log2(entries))) : byAddress;
      const chooser = parts.counters('chooser', { entries, bits: 2, init, sides, description }, index);
      const chosen = (branch: InFlight): Assembly => (chooser.said(branch) ? second : first);
      const other = (branch: InFlight): Assembly => (chooser.said(branch) ? first : second);
      const disagree = (branch: InFlight): boolean => first.said(branch) !== second.said(branch);
      return {
        predict(branch) {
          first.predict(branch);
          second.predict(branch);
          chooser.predict(branch);
          return chosen(branch).said(branch);
        },
        train(branch, taken) {
          chosen(branch).train(branch, taken);
          if (train === 'both') other(branch).train(branch, taken);
          if (disagree(branch)) chooser.train(branch, second.said(branch) === taken);
        },
        reason: (branch) =>
          `the chooser picks ${sides[Number(chooser.said(branch))]}, where ${chosen(branch).reason(branch)}`,
        // An untrained chooser is to blame only where choosing the other side would change the answer.
        basis: (branch) =>
          disagree(branch)
            ? { decides: [chosen(branch), chooser.ram], also: [other(branch)] }
            : { decides: [chosen(branch)], also: [chooser.ram, other(branch)] },
      };
    },
  });
}

function entriesOf(side: PredictorSpec): number {
  return side.entries ?? Number(side.settings.entries ?? 0);
}
