import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reportOf } from '../../server/src/analysis/report/reporting';
import { Simulation } from '../../server/src/analysis/run/simulation';
import { Kind } from '../../server/src/machine/sites';
import { jobOf } from '../support/run';
import { predictorSetups, programs } from './programs';
import { record, sum } from './support';

const CACHES = 'icache=cache(size=32,ways=1), dcache=cache(size=64,ways=2,allocate=true)';

const setups = fc
  .tuple(
    predictorSetups,
    fc.constantFrom(
      'classic4',
      'classic5',
      'classic5(forwarding=false, resolve=memory, front=2)',
      'cva6',
      'cva6(queue=2, targets=1, scoreboard=2, stores=2, commits=1)',
      `classic4(${CACHES})`,
      `classic5(resolve=decode, front=1, ${CACHES})`,
      `cva6(${CACHES})`,
    ),
    fc.constantFrom('textbook', 'textbook', 'simple-bpu'),
  )
  .map(([setup, pipeline, preset]) => ({ ...setup, pipeline, preset }));

const RUNS = { seed: 1, numRuns: 100 };

test('batch cuts and recording change nothing', () => {
  const cuts = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(programs, setups, cuts, fc.nat(8), (source, setup, cuts, from) => {
      const whole = record(source, setup);
      const cut = record(source, setup, { cuts, from });
      expect(cut.report).toEqual(whole.report);
      expect(cut.flights).toEqual(whole.flights.slice(whole.flights.length - cut.flights.length));
      expect(cut.retired.length).toBe(whole.retired.length - from);
      expect(record(source, setup, { from: Infinity }).report).toEqual(whole.report);
    }),
    RUNS,
  );
});

test('the breakdown sums to the last retirement, and flights run forwards', () => {
  fc.assert(
    fc.property(programs, setups, (source, setup) => {
      const { report, flights, retired } = record(source, setup);
      const { useful, mispredicts = 0, redirects = 0, branchStalls = 0 } = report.breakdown!;
      expect(report.cycles).toBe(retired.at(-1)!.last);
      expect(sum(report.lines.flatMap(({ breakdown }) => Object.values(breakdown)))).toBe(report.cycles);
      expect(useful).toBe(retired.length);
      expect(mispredicts + redirects + branchStalls).toBe(report.lostCycles);
      expect(retired.filter((flight) => flight.mispredicted).length).toBe(report.mispredicts);
      const backwards = flights.filter(({ entered, last, stalls, holds, index }, i) => {
        // On CVA6 a trap found in decode needs no unit, and goes from issue straight to commit.
        const skipsUnit =
          index === undefined && setup.pipeline.startsWith('cva6') && entered[4] === entered[5];
        const ordered = (skipsUnit ? entered.slice(0, 5) : entered).every(
          (cycle, stage) => cycle > (entered[stage - 1] ?? 0) && cycle <= last,
        );
        const within = [...stalls, ...holds].every(
          (part) => entered[0] <= part.first && part.first <= part.last,
        );
        const ends = stalls.every((stall) => stall.last <= last);
        return !ordered || !within || !ends || entered[0] < (flights[i - 1]?.entered[0] ?? 1);
      });
      expect(backwards).toEqual([]);
    }),
    RUNS,
  );
});

test("a region's breakdown sums to the distance between its two retirements", () => {
  fc.assert(
    fc.property(programs, setups, fc.nat(), fc.nat(), (source, setup, a, b) => {
      const { retired } = record(source, setup);
      const from = a % (retired.length - 1);
      const to = from + 1 + (b % (retired.length - 1 - from));
      const simulation = new Simulation(jobOf(source, { dialect: 'gnu', ...setup }));
      const { ledger } = simulation.probe;
      Object.assign(ledger, { from, to });
      simulation.advance(retired.length);
      simulation.finish();
      expect(sum([...ledger.cycles])).toBe(retired[to].last - retired[from].last);
      expect(sum([...ledger.executed])).toBe(to - from);
      expect(Math.min(...ledger.cycles)).toBe(0);
    }),
    RUNS,
  );
});

test('a restored state runs on as a straight run does', () => {
  fc.assert(
    fc.property(programs, setups, fc.integer({ min: 1, max: 7 }), (source, setup, position) => {
      const simulation = new Simulation(jobOf(source, { dialect: 'gnu', ...setup }));
      const finish = () => (simulation.advance(10_000), simulation.finish(), reportOf(simulation));
      simulation.advance(position);
      const saved = simulation.save();
      const straight = finish();
      saved.restore();
      expect(finish()).toEqual(straight);
    }),
    { ...RUNS, numRuns: 30 },
  );
});

test('explain tells what the next branch will be predicted', () => {
  fc.assert(
    fc.property(programs, setups, (source, setup) => {
      fc.pre(setup.predictor !== 'stall');
      const simulation = new Simulation(jobOf(source, { dialect: 'gnu', ...setup }));
      const { machine, probe } = simulation;
      let explained: boolean | undefined;
      simulation.listener.transfer = ({ kind, predictedTaken }) => {
        if (kind === Kind.Conditional && explained !== undefined) expect(predictedTaken).toBe(explained);
      };
      while (!machine.stop) {
        const site = machine.sites.find(machine.hart.pc);
        explained = site < 0 ? undefined : probe.pipeline.explain(site).direction?.taken;
        simulation.step(1);
      }
    }),
    RUNS,
  );
});
