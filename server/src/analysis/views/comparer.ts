import { ifValid, InputError } from '../../base/problem';
import { parsePredictor, PREDICTORS } from '../../predictors/registry';
import { expandSweeps } from '../../spec/sweeps';
import type { Timeline } from '../timeline/timeline';
import type { CompareAnswer, ComparedBranch } from './answers';
import type { CodeRefs } from './code-refs';
import { Comparison } from './comparison';
import type { Query } from './query';

const DEFAULT_RIVALS = ['btfn', 'bimodal', 'local', 'gshare', 'tournament', 'tage'];
/** As many as a chart can tell apart. */
const MAX_PREDICTORS = 8;
const FIRST_STRETCH = 1_000_000;
const MAX_BRANCHES = 200;

/** Keeps a comparison going from one query to the next, for as long as they ask for the same. */
export class Comparer {
  private comparison: Comparison | undefined;

  constructor(
    private readonly timeline: Timeline,
    private readonly refs: CodeRefs,
  ) {}

  /** Does one slice of the comparison up to `position`. */
  extend(position: number, { predictors = DEFAULT_RIVALS, whole }: Query<'compare'>): CompareAnswer {
    const goal = whole ? position : Math.min(position, FIRST_STRETCH);
    const comparison = this.take(predictors, goal);
    const done = comparison.advance(goal);
    this.comparison = comparison;
    const covered = comparison.simulation.position;
    const names = PREDICTORS.definitions.flatMap(
      ({ name }) => ifValid(() => parsePredictor(name).text) ?? [],
    );
    return {
      progress: done ? 1 : covered / goal,
      covered,
      available: position,
      edited: this.timeline.revision > 0,
      predictors: comparison.results(done),
      ...this.branchesOf(comparison),
      suggestions: names.filter((name) => !comparison.specs.includes(name)),
    };
  }

  /** The comparison under way if it fits, else a new one. It is let go, since one that throws is spoilt. */
  private take(rivals: readonly string[], goal: number): Comparison {
    const { job } = this.timeline.simulation;
    const others = rivals
      .flatMap((text) => expandSweeps(text, PREDICTORS))
      .map((text) => parsePredictor(text).text);
    const specs = [...new Set([job.model.predictor.text, ...others])];
    if (specs.length > MAX_PREDICTORS) {
      throw new InputError(
        `the panel compares at most ${MAX_PREDICTORS} predictors; hunch compare takes any number`,
      );
    }
    const kept = this.comparison;
    this.comparison = undefined;
    const fits = kept?.specs.join('\n') === specs.join('\n') && kept.simulation.position <= goal;
    return fits ? kept : new Comparison(job, specs);
  }

  private branchesOf({ simulation, specs }: Comparison): Pick<CompareAnswer, 'branches' | 'branchesLeftOut'> {
    const { probes, probe, machine } = simulation;
    const all = probe.tally.sites().map((site) => ({
      site,
      executed: probe.tally.of(site).executed,
      mispredicts: specs.map((_, i) => probes[i].tally.of(site).mispredicts),
    }));
    const missed = all
      .filter(({ mispredicts }) => mispredicts.some((count) => count > 0))
      .sort((a, b) => b.mispredicts[0] - a.mispredicts[0] || b.executed - a.executed);
    const branches = missed.slice(0, MAX_BRANCHES).map(({ site, ...counts }): ComparedBranch => ({
      ...this.refs.at(machine.sites.pc[site], machine.sites.bits[site]),
      ...counts,
    }));
    return { branches, branchesLeftOut: missed.length - branches.length };
  }
}
