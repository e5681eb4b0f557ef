import type { Flight, Interval } from '../../pipelines/record';
import type { Timeline } from '../timeline/timeline';
import type { FlightRow, PipelineAnswer, Stretch, UnitView } from './answers';
import type { CodeRefs } from './code-refs';

/** Retired instructions in a window, and how many of them follow the moment. */
const WINDOW = 24;
const AHEAD = 16;
/** What one window shares with the next. */
const OVERLAP = 4;
/** Instructions on either side whose use of queues and the scoreboard may reach into the window. */
const NEIGHBOURS = 32;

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
  const around = timeline.flights(Math.max(0, from - NEIGHBOURS), to + NEIGHBOURS);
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
  return {
    stages: timeline.simulation.probe.pipeline.stages,
    firstCycle: cycles.first,
    lastCycle: cycles.last,
    cycle: current?.last ?? cycles.first,
    rows: flights.map((flight) => rowOf(flight, refs)),
    units: unitsOf(around, cycles, refs),
    earlier: from > 0 ? from + OVERLAP : null,
    later: reached > to ? to + WINDOW - OVERLAP : null,
  };
}

function rowOf(flight: Flight, refs: CodeRefs): FlightRow {
  return {
    ...refs.at(flight.pc, flight.bits),
    index: flight.index ?? null,
    verdict: flight.mispredicted ? 'mispredict' : flight.redirected ? 'redirect' : null,
    stretches: stretchesOf(flight),
  };
}

/** Cuts a flight wherever its stage or its reason for waiting changes, and after its first cycle in each stage. */
function stretchesOf({ entered, last, stalls }: Flight): Stretch[] {
  const cuts = [
    ...entered.flatMap((cycle) => [cycle, cycle + 1]),
    ...stalls.flatMap((s) => [s.first, s.last + 1]),
  ];
  const starts = [...new Set(cuts)]
    .filter((cycle) => cycle >= entered[0] && cycle <= last)
    .sort((a, b) => a - b);
  return starts.map((first, i) => {
    const stage = entered.findLastIndex((cycle) => cycle <= first);
    return {
      first,
      last: (starts[i + 1] ?? last + 1) - 1,
      stage,
      held: entered[stage] < first,
      reason: stalls.find((stall) => stall.first <= first && first <= stall.last)?.reason,
    };
  });
}

function unitsOf(flights: readonly Flight[], cycles: Interval, refs: CodeRefs): UnitView[] {
  const units = new Map<string, UnitView['holds'][number][]>();
  for (const flight of flights) {
    for (const { unit, ...hold } of flight.holds) {
      const holds = units.get(unit) ?? [];
      units.set(unit, holds);
      if (hold.last < cycles.first || hold.first > cycles.last) continue;
      holds.push({ ...hold, ...refs.at(flight.pc, flight.bits), squashed: flight.index === undefined });
    }
  }
  return [...units].map(([name, holds]) => ({ name, holds: holds.sort((a, b) => a.slot - b.slot) }));
}
