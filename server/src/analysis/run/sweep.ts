import type { Counters } from '../../machine/batch';
import type { Model } from '../../pipelines/model';
import { COMMAND_BUDGET, type Job } from './job';
import { Simulation } from './simulation';

/** Progress is told after this many instructions times models. */
const SLICE = 1 << 22;

/**
 * Runs many models over one execution. A program that reads its cycle or miss counter gets that of the job's
 * own model, so the results do not depend on how a sweep is split. The last probes are those of `models`.
 */
export function sweep(job: Job, models: readonly Model[], onProgress?: (share: number) => void): Simulation {
  const budget = job.options.maxInstructions ?? COMMAND_BUDGET;
  const tripwire = new Tripwire();
  const run = (simulation: Simulation): void => {
    const { machine } = simulation;
    while (
      !machine.stop &&
      simulation.position < budget &&
      !(machine.counters === tripwire && tripwire.read)
    ) {
      simulation.advance(Math.min(Math.ceil(SLICE / models.length), budget - simulation.position));
      onProgress?.(simulation.position / budget);
    }
    simulation.finish();
  };
  // Few programs read a counter, so the job's own model is simulated only for those that turn out to.
  let simulation = new Simulation(job, { models, unwatched: true });
  simulation.machine.counters = tripwire;
  // The first run reads false counts, which must not reach a file.
  if (!job.io.folder) run(simulation);
  if (tripwire.read || job.io.folder)
    run((simulation = new Simulation(job, { models: [job.model, ...models], unwatched: true })));
  return simulation;
}

class Tripwire implements Counters {
  read = false;

  get cycles(): number {
    this.read = true;
    return 0;
  }

  get mispredicts(): number {
    return this.cycles;
  }
}
