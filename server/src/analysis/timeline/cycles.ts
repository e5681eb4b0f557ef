import type { Flight } from '../../pipelines/record';
import { CHUNK } from './hits';
import type { Sliced, Timeline } from './timeline';

/** Instructions on each side of the present whose flights are read to find a cycle. */
const WINDOW = 64;

/** The cycle in which the latest instruction retired; 0 at the start. */
export function cycleOf(timeline: Timeline): number {
  const { position } = timeline;
  return position === 0 ? 0 : (timeline.flights(position - 1, position)[0]?.last ?? 0);
}

/**
 * Goes to where all that retires by the end of `cycle` has retired. Returns the cycle reached, which is an
 * earlier one if the run does not last that long.
 */
export function* travelToCycle(timeline: Timeline, cycle: number): Sliced<number> {
  yield* approach(timeline, cycle);
  for (;;) {
    const { position } = timeline;
    const from = Math.max(0, position - WINDOW);
    const retired = timeline.flights(from, position + WINDOW).filter(({ index }) => index !== undefined);
    const done = retired.filter(({ last }) => last <= cycle);
    const target = from + done.length;
    if (target !== position) timeline.seek(target);
    const isPastWindow = target === position + WINDOW || (done.length === 0 && from > 0);
    if (!isPastWindow) return Math.min(cycle, lastCycle(retired));
    yield;
  }
}

/** Gets near by the pipeline's own count of cycles, which may lag what has retired. */
function* approach(timeline: Timeline, cycle: number): Sliced {
  const { machine, probe } = timeline.simulation;
  const ahead = (): number => cycle - probe.pipeline.cycles;
  if (Math.abs(ahead()) > WINDOW) timeline.rewindWhile(() => ahead() > 0);
  while (ahead() > WINDOW && !machine.stop) {
    // An instruction may take many cycles, so cover only a small part of the way each time.
    timeline.releasing(() => timeline.advance(Math.min(CHUNK, Math.floor(ahead() / WINDOW))));
    yield;
  }
}

function lastCycle(retired: readonly Flight[]): number {
  return retired.at(-1)?.last ?? 0;
}
