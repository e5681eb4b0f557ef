import { outsideState } from '../../base/state';
import type { Flight, Recorder } from '../../pipelines/record';
import type { Timeline } from './timeline';

/** More instructions than any pipeline holds. Running this far past a window settles every flight in it. */
export const IN_FLIGHT = 128;

/** Replays a window with a recorder on the pipeline. It leaves the simulation finished, so call it aside. */
export function recordFlights(timeline: Timeline, from: number, to: number): Flight[] {
  const { simulation } = timeline;
  const flights: Flight[] = [];
  let latest = -1;
  timeline.seek(Math.max(0, from - IN_FLIGHT));
  simulation.probe.pipeline.recorder = outsideState<Recorder>({
    flight(flight) {
      latest = flight.index ?? latest;
      if (latest >= from && latest < to) flights.push(flight);
    },
  });
  timeline.advance(to + IN_FLIGHT - timeline.position);
  simulation.finish();
  return flights;
}
