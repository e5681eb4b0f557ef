import { hex } from '../../base/numbers';
import type { Flight, Interval } from '../../analysis/debugging';
import type { Debuggee } from '../debuggee';
import type { Item } from './item';

/** Instructions around the present that may be in the pipeline. */
const BEHIND = 8;
const AHEAD = 64;

/** What each stage, queue and scoreboard held in the cycle that has just ended. */
export function pipelineItems({ moment, timeline, simulation, labels }: Debuggee): Item[] {
  const { cycle, position } = moment;
  const isNow = ({ first, last }: Interval): boolean => first <= cycle && cycle <= last;
  const flights = timeline.flights(Math.max(0, position - BEHIND), position + AHEAD);
  const describe = (flight: Flight, note = notes(flight, isNow)): Item => ({
    name: hex(flight.pc),
    text: `${labels.instruction(flight.bits, flight.pc)}${note && ` (${note})`}`,
  });
  const stages = simulation.probe.pipeline.stages.map(({ name }, stage) => {
    const inside = flights.filter(({ entered, last }) =>
      isNow({ first: entered[stage] ?? Infinity, last: (entered[stage + 1] ?? last + 1) - 1 }),
    );
    return group(
      name,
      inside.map((flight) => describe(flight)),
    );
  });
  const units = new Map<string, Item[]>();
  for (const flight of flights) {
    for (const { unit, slot, note } of flight.holds.filter(isNow)) {
      units.set(unit, [...(units.get(unit) ?? []), { ...describe(flight, note), name: `[${slot}]` }]);
    }
  }
  return [
    { name: 'cycle', text: String(cycle) },
    ...stages,
    ...[...units].map(([unit, held]) => group(unit, held)),
  ];
}

function notes(
  { index, mispredicted, redirected, stalls }: Flight,
  isNow: (stall: Interval) => boolean,
): string {
  const marks = [
    index === undefined && 'wrong path',
    mispredicted && 'mispredicted',
    redirected && 'redirected',
  ];
  return [...marks, ...stalls.filter(isNow).map(({ reason }) => reason)].filter(Boolean).join('; ');
}

function group(name: string, items: Item[]): Item {
  const text = items.map((item) => item.text).join(' | ') || 'empty';
  return { name, text, children: items.length > 1 ? () => items : undefined };
}
