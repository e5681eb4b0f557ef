import { ifValid } from '../../base/problem';
import { resolveModel, type Model } from '../../pipelines/model';
import { PREDICTORS } from '../../predictors/registry';
import { withOptions } from '../../spec/spec';
import type { Job } from '../run/job';
import { totalsOf } from '../report/reporting';
import { accuracy } from '../report/wording';
import { Simulation } from '../run/simulation';
import type { Compared } from './answers';

/** The table sizes at which each predictor is also tried. */
const SIZES = [4, 16, 64, 256, 1024, 4096, 16_384];
/** Instructions, summed over the models, that one `advance` runs. */
const SLICE = 1 << 19;
const MAX_SAMPLES = 32;
/** Fewer branches than this would make a point of the accuracy curve mere noise. */
const MIN_BRANCHES = 8;

/** Running totals at one position. */
interface Sample {
  readonly position: number;
  readonly conditionals: number;
  /** Direction misses, for each predictor. */
  readonly misses: readonly number[];
}

/** A run of its own that feeds several predictors, each at several sizes, and touches nothing outside. */
export class Comparison {
  readonly simulation: Simulation;
  /** For each predictor, the numbers of the probes that hold it at each size, its own included. */
  private readonly families: number[][];
  private samples: Sample[] = [];
  private spacing = 8;

  /** The first SPEC is the job's own predictor. */
  constructor(
    job: Job,
    readonly specs: readonly string[],
  ) {
    const modelOf = (predictor: string): Model => resolveModel({ ...job.options, predictor });
    const models = [job.model, ...specs.slice(1).map(modelOf)];
    this.families = specs.map((_, i) => [
      i,
      ...otherSizes(models[i]).map((spec) => models.push(modelOf(spec)) - 1),
    ]);
    this.simulation = new Simulation(job, { models });
  }

  /** Runs one slice towards `goal`, and tells whether there is no more to do. */
  advance(goal: number): boolean {
    const { simulation } = this;
    const end = Math.min(goal, simulation.position + Math.ceil(SLICE / simulation.probes.length));
    while (simulation.position < end && !simulation.machine.stop) {
      const due = (this.samples.length + 1) * this.spacing;
      simulation.advance(Math.min(due, end) - simulation.position);
      if (simulation.position === due) this.keepSample();
    }
    return simulation.position >= goal || simulation.machine.stop !== undefined;
  }

  /** The results so far. Their cycles are exact only if `final`, which costs a copy of the state. */
  results(final: boolean): Compared[] {
    const { simulation } = this;
    const saved = final ? simulation.save() : undefined;
    if (final) simulation.finish();
    const totals = simulation.probes.map((probe) => totalsOf(simulation, probe));
    saved?.restore();
    const stretches = this.stretches();
    return this.specs.map((spec, i) => ({
      spec,
      totals: totals[i],
      wholeAccuracy: accuracy(totals[i]),
      sizes: this.families[i]
        .map((probe) => {
          const { storageBits, mispredicts } = totals[probe];
          return { spec: simulation.probes[probe].model.predictor.text, storageBits, mispredicts };
        })
        .sort((a, b) => a.storageBits - b.storageBits),
      accuracy: stretches.map(({ position, conditionals, misses }) => ({
        position,
        share: 1 - misses[i] / conditionals,
      })),
    }));
  }

  private keepSample(): void {
    if (this.samples.push(this.sample()) < MAX_SAMPLES) return;
    this.samples = this.samples.filter((_, i) => i % 2 === 1);
    this.spacing *= 2;
  }

  private sample(): Sample {
    const { probes, sites, position } = this.simulation;
    const counts = this.specs.map((_, i) => probes[i].tally.totals(sites));
    return {
      position,
      conditionals: counts[0].conditionals,
      misses: counts.map((count) => count.directionMisses),
    };
  }

  /** What happened from each sample to the next, with thin stretches joined to their neighbours. */
  private stretches(): Sample[] {
    const last = this.sample();
    const ends = [{ position: 0, conditionals: 0, misses: this.specs.map(() => 0) } as Sample];
    for (const sample of this.samples) {
      const since = sample.conditionals - ends[ends.length - 1].conditionals;
      if (Math.min(since, last.conditionals - sample.conditionals) >= MIN_BRANCHES) ends.push(sample);
    }
    if (last.conditionals > 0) ends.push(last);
    return ends.slice(1).map(({ position, conditionals, misses }, i) => ({
      position,
      conditionals: conditionals - ends[i].conditionals,
      misses: misses.map((count, predictor) => count - ends[i].misses[predictor]),
    }));
  }
}

/** A predictor made of others has no one size to vary. */
function otherSizes({ predictor }: Model): string[] {
  const { entries, first } = predictor.settings;
  if (entries === undefined || first !== undefined) return [];
  const others = SIZES.filter((size) => size !== Number(entries));
  return others.flatMap((size) => ifValid(() => withOptions(predictor, { entries: size }, PREDICTORS)) ?? []);
}
