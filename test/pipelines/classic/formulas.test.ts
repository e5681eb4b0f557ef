import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeInstruction } from '../../../server/src/machine/describe';
import { Unit } from '../../../server/src/machine/sites';
import type { Flight } from '../../../server/src/pipelines/record';
import { predictorSetups, programs } from '../programs';
import { record, sum } from '../support';

const RUNS = { seed: 1, numRuns: 60 };
const PENALTIES = { decode: 1, execute: 2, memory: 3 };

const shapes = fc.record({
  forwarding: fc.boolean(),
  resolve: fc.constantFrom('decode', 'execute', 'memory'),
  front: fc.nat(3),
});

const rowsOf = (flights: Flight[], march: string) =>
  flights.map(({ bits, pc }) => describeInstruction(bits, pc, march.startsWith('rv32') ? 32 : 64));

test('classic4 takes N + 3 + mispredicts + redirects, or one more for each transfer with stall', () => {
  fc.assert(
    fc.property(programs, predictorSetups, (source, setup) => {
      const { report, flights, retired } = record(source, { ...setup, pipeline: 'classic4' });
      const lost = report.mispredicts + report.redirects;
      const waited = setup.predictor === 'stall' ? report.transfers : 0;
      expect(report.cycles).toBe(retired.length + 3 + lost + waited);
      expect(flights.length - retired.length).toBe(lost);
      if (waited) expect(lost + report.directionMisses).toBe(0);
    }),
    RUNS,
  );
});

test('classic5 takes N + 4 + load-use stalls + 2 × mispredicts + redirects', () => {
  fc.assert(
    fc.property(programs, predictorSetups, (source, setup) => {
      const { report, flights, retired } = record(source, setup);
      const rows = rowsOf(retired, setup.march);
      const loadUses = rows.filter(
        ({ rs1, rs2 }, i) => rows[i - 1]?.unit === Unit.Load && [rs1, rs2].includes(rows[i - 1].rd),
      ).length;
      const lost = 2 * report.mispredicts + report.redirects;
      const waited = setup.predictor === 'stall' ? 2 * report.transfers : 0;
      expect(report.cycles).toBe(retired.length + 4 + loadUses + lost + waited);
      expect(report.breakdown!.loadUse ?? 0).toBe(loadUses);
      expect(flights.length - retired.length).toBe(lost);
    }),
    RUNS,
  );
});

test('with any options, each instruction leaves ID as early as the rules allow', () => {
  fc.assert(
    fc.property(programs, predictorSetups, shapes, (source, setup, { forwarding, resolve, front }) => {
      const pipeline = `classic5(forwarding=${forwarding}, resolve=${resolve}, front=${front})`;
      const { flights, retired } = record(source, { ...setup, pipeline });
      const rows = rowsOf(retired, setup.march);
      const penalty = ({ mispredicted, redirected }: Flight, i: number) => {
        const waits = setup.predictor === 'stall' && rows[i].unit === Unit.Branch;
        return mispredicted || waits ? PENALTIES[resolve] + front : redirected ? 1 + front : 0;
      };
      const executes: number[] = [];
      rows.forEach(({ rs1, rs2, unit }, i) => {
        const early = resolve === 'decode' && unit === Unit.Branch ? 1 : 0;
        const operands = [rs1, rs2].map((register) => {
          const producer = rows.findLastIndex(({ rd }, j) => j < i && rd === register && rd !== 0);
          if (producer < 0) return 0;
          return executes[producer] + (!forwarding ? 3 : (rows[producer].unit === Unit.Load ? 2 : 1) + early);
        });
        const inOrder = i === 0 ? 3 + front : executes[i - 1] + 1 + penalty(retired[i - 1], i - 1);
        executes.push(Math.max(inOrder, ...operands));
      });
      expect(retired.map(({ entered }) => entered.slice(-3))).toEqual(executes.map((x) => [x, x + 1, x + 2]));

      const places = flights.flatMap(({ entered, last }) =>
        entered.flatMap((first, stage) => {
          const end = entered[stage + 1] ?? last + 1;
          return Array.from({ length: end - first }, (_, i) => `${stage} in ${first + i}`);
        }),
      );
      expect(new Set(places).size, 'one instruction in a stage at a time').toBe(places.length);
      const stalled = retired.flatMap(({ stalls }) => stalls.map(({ first, last }) => last + 1 - first));
      const lost = sum(stalled) + sum(retired.map(penalty));
      expect(retired.at(-1)!.last).toBe(retired.length + 4 + front + lost);
    }),
    RUNS,
  );
});
