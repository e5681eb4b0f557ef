import type { Flight } from '../../pipelines/record';
import { IN_FLIGHT } from '../timeline/flights';
import type { Timeline } from '../timeline/timeline';
import type { FlightRow, PipelineAnswer } from './answers';
import type { CodeRefs } from './code-refs';
import { Occupancy, stretchesOf } from './occupancy';

/** Retired instructions in a window, and how many of them follow the moment. */
const WINDOW = 24;
const AHEAD = 16;
/** What one window shares with the next. */
const OVERLAP = 4;

/** A window of instructions against cycles, around `position` unless `until` says where it ends. */
export function inspectPipeline(
  timeline: Timeline,
  refs: CodeRefs,
  position: number,
  until = position + AHEAD,
): PipelineAnswer {
  const goal = Math.max(until, WINDOW);
  const reached = timeline.aside(() => {
    timeline.seek(goal + 1);
    return timeline.position;
  });
  const to = Math.min(goal, reached);
  const from = Math.max(0, to - WINDOW);
  // Those on either side share the window's first and last cycles.
  const around = timeline.flights(Math.max(0, from - IN_FLIGHT), to + IN_FLIGHT);
  const indexOf = (position: number): number => {
    const at = around.findIndex(({ index }) => index !== undefined && index >= position);
    return at < 0 ? around.length : at;
  };
  const flights = around.slice(indexOf(from), indexOf(to));
  const cycles = {
    first: flights[0]?.entered[0] ?? 1,
    last: Math.max(1, ...flights.map(({ last }) => last)),
  };
  const current = flights.find(({ index }) => index === position - 1);
  const ended = position >= reached;
  const { pipeline, model } = timeline.simulation.probe;
  const occupancy = new Occupancy(around, cycles, refs);
  return {
    stages: occupancy.stages(pipeline.stages),
    firstCycle: cycles.first,
    lastCycle: cycles.last,
    cycle: ended ? tellingCycle(flights) : (current?.last ?? cycles.first),
    rows: flights.map((flight) => rowOf(flight, refs)),
    units: occupancy.units(model),
    earlier: from > 0 ? from + OVERLAP : null,
    later: reached > to ? to + WINDOW - OVERLAP : null,
  };
}

/** A drained pipeline shows nothing, so at the end of a run look at its last squash, or else at a busy cycle. */
function tellingCycle(flights: readonly Flight[]): number {
  const squashed = flights.findLast(({ index }) => index === undefined);
  return squashed?.last ?? flights.at(-1)?.entered[0] ?? 1;
}

function rowOf(flight: Flight, refs: CodeRefs): FlightRow {
  return {
    ...refs.at(flight.pc, flight.bits),
    index: flight.index ?? null,
    verdict: flight.mispredicted ? 'mispredict' : flight.redirected ? 'redirect' : null,
    stretches: stretchesOf(flight),
  };
}
