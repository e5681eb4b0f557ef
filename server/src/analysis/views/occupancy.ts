import type { Model } from '../../pipelines/model';
import type { Flight, Interval } from '../../pipelines/record';
import type { Stage } from '../../pipelines/stages';
import type { Hold, Stretch, UnitView } from './answers';
import type { CodeRefs } from './code-refs';

/** What each stage and each unit holds during some cycles. */
export class Occupancy {
  constructor(
    private readonly flights: readonly Flight[],
    private readonly cycles: Interval,
    private readonly refs: CodeRefs,
  ) {}

  stages(stages: readonly Stage[]): UnitView[] {
    return stages.map(({ name, role }, stage) => ({
      name,
      role,
      holds: this.holds((flight) =>
        stretchesOf(flight)
          .filter((stretch) => stretch.stage === stage)
          .map(({ first, last, reason = '' }) => ({ first, last, note: reason })),
      ),
    }));
  }

  units({ pipeline }: Model): UnitView[] {
    return pipeline.units.map(({ name, slots }) => ({
      name,
      slots,
      holds: this.holds(({ holds }) => holds.filter(({ unit }) => unit === name)),
    }));
  }

  private holds(of: (flight: Flight) => Pick<Hold, 'first' | 'last' | 'slot' | 'note'>[]): Hold[] {
    return this.flights.flatMap((flight) =>
      of(flight)
        .filter(({ first, last }) => last >= this.cycles.first && first <= this.cycles.last)
        .map(({ first, last, slot, note }) => ({
          first,
          last,
          slot,
          note,
          ...this.refs.at(flight.pc, flight.bits),
          squashed: flight.index === undefined,
        })),
    );
  }
}

/** Cuts a flight wherever its stage or its reason for waiting changes, and after its first cycle in each stage. */
export function stretchesOf({ entered, last, stalls }: Flight): Stretch[] {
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
