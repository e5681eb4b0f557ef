import type { Transfer } from '../../pipelines/pipeline';
import type { Simulation } from '../run/simulation';
import type { Sliced, Timeline } from './timeline';
import type { Facts, Hit, Trigger } from './trigger';

/** A step at which a trigger may hold. */
type Candidate = Omit<Hit, 'text'>;

/** The most steps that a search runs in one slice. */
export const CHUNK = 1 << 17;
const NO_FACTS: Facts = {};
const VISITS_PER_SLICE = 256;

/** Runs up to step `end`, or until the machine stops, and returns what the triggers marked, in order of time. */
export function scanUpTo(timeline: Timeline, end: number, triggers: readonly Trigger[]): Candidate[] {
  const { simulation } = timeline;
  const { batch, machine } = simulation;
  const marked: Candidate[] = [];
  let first = timeline.step;
  const markers = triggers.map((trigger) => (index: number, facts = NO_FACTS) => {
    if (trigger.admits?.(facts) === false) return;
    const step = first + index;
    marked.push({ trigger, step, time: trigger.after ? step + 1 : step, facts });
  });
  const hearers = triggers.flatMap((trigger, i) => (trigger.hear ? [{ trigger, mark: markers[i] }] : []));
  const hear = (transfer: Readonly<Transfer>): void => {
    for (const { trigger, mark } of hearers) {
      trigger.hear?.(transfer, (facts) => mark(transfer.index - batch.first, facts));
    }
  };
  listening(simulation, hearers.length > 0 ? hear : undefined, () => {
    for (let running = true; running && timeline.step < end;) {
      first = timeline.step;
      running = timeline.runBatch(end - first);
      const { stop } = machine;
      const unretired = batch.trap?.pc ?? (stop && stop.reason !== 'exit' ? machine.hart.pc : undefined);
      const stretch = { batch, sites: machine.sites, first, unretired };
      triggers.forEach((trigger, i) => trigger.scan?.(stretch, markers[i]));
    }
  });
  return marked.sort((a, b) => a.step - b.step || a.time - b.time);
}

/**
 * Visits the candidates that need it, and yields those that hold. It yields undefined where a slice may end,
 * with the timeline at a candidate.
 */
export function* visit(timeline: Timeline, candidates: readonly Candidate[]): Generator<Hit | undefined> {
  let visits = 0;
  let prepared = -1;
  for (const [i, candidate] of candidates.entries()) {
    const { trigger, step, time, facts } = candidate;
    if (!trigger.holds && !trigger.log) {
      yield candidate;
      continue;
    }
    if (trigger.after && prepared !== step) {
      // All that watch this step look at once, since going back for each would cost a replay.
      for (let j = i; candidates[j]?.step === step; j++) {
        if (!candidates[j].trigger.prepare) continue;
        timeline.runTo(step);
        candidates[j].trigger.prepare?.();
      }
      prepared = step;
    }
    timeline.runTo(time);
    if (trigger.holds?.(facts) ?? true) yield { ...candidate, text: trigger.log?.(facts) };
    if (++visits % VISITS_PER_SLICE === 0) yield undefined;
  }
}

/** All the hits of the steps from the present up to `end`, which the run is known to reach. */
export function* hitsUpTo(timeline: Timeline, end: number, triggers: readonly Trigger[]): Sliced<Hit[]> {
  const hits: Hit[] = [];
  timeline.keep();
  for (const hit of visit(timeline, scanUpTo(timeline, end, triggers))) {
    if (hit) hits.push(hit);
    else yield;
  }
  return hits;
}

/** Does work while `hear` is told of the simulation's transfers. */
export function listening(
  { listener }: Simulation,
  hear: Simulation['listener']['transfer'],
  work: () => void,
): void {
  const before = listener.transfer;
  listener.transfer = hear;
  try {
    work();
  } finally {
    listener.transfer = before;
  }
}
