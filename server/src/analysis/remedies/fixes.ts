import { addressOf } from '../../base/numbers';
import type { Model } from '../../pipelines/model';
import { candidatesFor, type Change } from './candidates';
import { COMMAND_BUDGET, type Job } from '../run/job';
import type { PipelineProbe } from '../run/pipeline-probe';
import type { BranchReport, Fix, Report } from '../report/report';
import { Simulation } from '../run/simulation';

/** A branch is costly from this many misses on, if they are this share of its executions or of all misses. */
const FEWEST_MISSES = 4;
const COSTLY_SHARE = 0.01;
/** Rarer misses cost too little to be worth a second run. */
const FEWEST_PER_INSTRUCTION = 1e-5;
const MOST_CANDIDATES = 14;
/** Instructions times models that the second run may simulate: a few tenths of a second. */
const WORK = 8_000_000;
/** It goes on to these multiples while one of the costliest few branches has yet to show ample misses. */
const STRETCHES = [1, 2, 5, 10];
const AWAITED_BRANCHES = 3;
const AMPLE_MISSES = 32;
/** A change fixes a branch if it removes this share of its misses, and this share of what the best removes. */
const SHARE_OF_MISSES = 0.45;
const SHARE_OF_BEST = 0.9;

/** For each costly branch, the cheapest change of model that is measured to fix it. */
export function findFixes(job: Job, report: Report): Fix[] {
  const work = measureFixes(job, report);
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** `findFixes` in steps of a few milliseconds, so that it can be abandoned. */
export function* measureFixes(job: Job, report: Report): Generator<void, Fix[]> {
  const { branches, changes } = plan(job, report);
  if (changes.length === 0) return [];
  // The job's own model comes first, so that a program which reads its counters runs as it did.
  const models = [job.model, ...changes.map(({ model }) => model)];
  const simulation = new Simulation(job, { models, unwatched: true });
  const budget = job.options.maxInstructions ?? COMMAND_BUDGET;
  const siteOf = ({ pc }: BranchReport): number => simulation.machine.sites.find(addressOf(pc));
  const isUnseen = (branch: BranchReport): boolean =>
    missesOf(simulation.probe, siteOf(branch)) < Math.min(missesIn(branch), AMPLE_MISSES);
  let stretch = 0;
  for (const times of STRETCHES) {
    stretch = Math.min(budget, times * stretchFor(models));
    while (simulation.position < stretch && !simulation.machine.stop) {
      simulation.step(stretch - simulation.position);
      yield;
    }
    if (!branches.slice(0, AWAITED_BRANCHES).some(isUnseen)) break;
  }
  simulation.finish();
  const measuredOver = simulation.position === stretch && stretch < budget ? stretch : undefined;
  const [before, ...after] = simulation.probes;
  const trials = changes.map((change, i) => ({
    change,
    probe: after[i],
    storage: storageOf(after[i]),
    cyclesSaved: cyclesOf(before) - cyclesOf(after[i]),
  }));
  return branches.flatMap((branch) => {
    const { pc } = branch;
    const site = siteOf(branch);
    const missesBefore = missesOf(before, site);
    const gain = ({ probe }: Trial): number => missesBefore - missesOf(probe, site);
    const best = missesBefore < FEWEST_MISSES ? undefined : cheapest(trials, gain, missesBefore);
    if (!best) return [];
    const { change, cyclesSaved } = best;
    const missesAfter = missesBefore - gain(best);
    return { pc, key: change.key, value: change.value, missesBefore, missesAfter, cyclesSaved, measuredOver };
  });
}

interface Trial {
  readonly change: Change;
  readonly probe: PipelineProbe;
  readonly storage: number;
  readonly cyclesSaved: number;
}

/** The costly branches, the costliest first, and the changes worth trying for them. */
function plan(job: Job, report: Report): { branches: BranchReport[]; changes: Change[] } {
  const all = report.branches.reduce((sum, branch) => sum + missesIn(branch), 0);
  const fewest = Math.max(FEWEST_MISSES, FEWEST_PER_INSTRUCTION * (report.instructions ?? 0));
  const branches = report.branches
    .filter((branch) => missesIn(branch) >= Math.max(fewest, COSTLY_SHARE * Math.min(branch.executed, all)))
    .sort((a, b) => (b.lostCycles ?? 0) - (a.lostCycles ?? 0));
  const changes = new Map<string, Change>();
  const planned: BranchReport[] = [];
  for (const branch of branches.slice(0, 10 * MOST_CANDIDATES)) {
    const candidates = candidatesFor(job, branch);
    if (candidates.length > 0) planned.push(branch);
    for (const change of candidates) {
      if (changes.size < MOST_CANDIDATES) changes.set(`${change.key}=${change.value}`, change);
    }
  }
  return { branches: planned, changes: [...changes.values()] };
}

/** A round number of instructions. */
function stretchFor(models: readonly Model[]): number {
  const weight = models.reduce((sum, { predictor }) => sum + (predictor.relativeCost ?? 1), 0);
  const most = WORK / models[0].pipeline.relativeCost / weight;
  const unit = 10 ** Math.floor(Math.log10(most));
  return Math.floor(most / unit) * unit;
}

/** A change that slows the whole program is offered only if no other helps the branch. */
function cheapest(
  trials: readonly Trial[],
  gain: (trial: Trial) => number,
  misses: number,
): Trial | undefined {
  const helpful = trials.filter((trial) => gain(trial) >= SHARE_OF_MISSES * misses);
  const harmless = helpful.filter(({ cyclesSaved }) => cyclesSaved > 0);
  const pool = harmless.length > 0 ? harmless : helpful;
  const most = Math.max(...pool.map(gain));
  return pool
    .filter((trial) => gain(trial) >= SHARE_OF_BEST * most)
    .sort((a, b) => a.storage - b.storage || b.cyclesSaved - a.cyclesSaved)
    .at(0);
}

function missesOf({ tally }: PipelineProbe, site: number): number {
  return missesIn(tally.of(site));
}

function missesIn({ mispredicts, redirects }: Pick<BranchReport, 'mispredicts' | 'redirects'>): number {
  return mispredicts + redirects;
}

function cyclesOf({ ledger }: PipelineProbe): number {
  return ledger.cycles.reduce((sum, cycles) => sum + cycles, 0);
}

function storageOf({ storageBits }: PipelineProbe): number {
  return storageBits.direction + storageBits.btb + storageBits.ras;
}
