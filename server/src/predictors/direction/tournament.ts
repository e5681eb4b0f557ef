import { grouped } from '../../base/numbers';
import { choice, integer, nested, size } from '../../spec/options';
import type { Definition, Family } from '../../spec/spec';
import { definePredictor } from '../define';
import type { PredictorModel, PredictorSpec } from '../model';
import type { Assembly } from '../parts/assembly';
import { MAX_ENTRIES, SHIFT } from '../parts/common-options';
import type { InFlight } from '../parts/in-flight';
import { byAddress, concat } from '../parts/indexing';
import type { Rule } from '../parts/part';
import type { Parts } from '../parts/parts';

const MAX_TOTAL = 3 * MAX_ENTRIES;

export interface TournamentShape {
  readonly first: PredictorSpec;
  readonly second: PredictorSpec;
  readonly entries: number;
  readonly by: 'pc' | 'history';
  readonly init: number;
  readonly train: 'both' | 'chosen';
}

/** `predictors` is what the two sides are chosen from. */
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
      entries: totalEntries({ first, second, entries }),
      custom: first.custom || second.custom,
      needsTargets: first.needsTargets || second.needsTargets,
      relativeCost: Math.max(first.relativeCost ?? 1, second.relativeCost ?? 1),
    }),
    check(shape) {
      if (shape.first.stalls || shape.second.stalls) return 'stall makes no prediction to choose';
      const total = totalEntries(shape);
      return (
        total > MAX_TOTAL && `its tables may hold ${grouped(MAX_TOTAL)} entries in all, not ${grouped(total)}`
      );
    },
    build: buildTournament,
  });
}

/** After McFarling, DEC WRL note TN-36. */
export function buildTournament(shape: TournamentShape, parts: Parts): Rule {
  const { entries, by, init, train } = shape;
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
        ? { decides: [chosen(branch), chooser], also: [other(branch)] }
        : { decides: [chosen(branch)], also: [chooser, other(branch)] },
  };
}

export function totalEntries({
  first,
  second,
  entries,
}: Pick<TournamentShape, 'first' | 'second' | 'entries'>): number {
  return [first, second].reduce(
    (sum, side) => sum + (side.entries ?? Number(side.settings.entries ?? 0)),
    entries,
  );
}
