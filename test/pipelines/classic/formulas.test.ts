import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Xlen } from '../../../server/src/isa/operands';
import { describeInstruction } from '../../../server/src/machine/describe';
import { Unit } from '../../../server/src/machine/sites';
import type { Flight } from '../../../server/src/pipelines/record';
import { predictorSetups, programs } from '../programs';
import { record, sum } from '../support';

const RUNS = { seed: 1, numRuns: 100 };
const PENALTIES = { decode: 1, execute: 2, memory: 3 };

const shapes = fc.record({
  forwarding: fc.boolean(),
  resolve: fc.constantFrom('decode', 'execute', 'memory'),
  front: fc.nat(3),
});

/** What each instruction reads and writes. One that traps does neither; it and a trap return empty the pipeline. */
const rowsOf = (flights: Flight[], xlen: Xlen) =>
  flights.map(({ bits, pc, index }) => {
    const { unit, rd, rs1, rs2, rs3 } = describeInstruction(bits, pc, xlen);
    const traps = index === undefined;
    return {
      writes: traps ? 0 : rd,
      reads: traps ? [] : [rs1, rs2, rs3].filter((register) => register !== 0),
      loads: unit === Unit.Load || unit === Unit.Atomic,
      transfers: !traps && unit === Unit.Branch,
      flushes: traps || unit === Unit.TrapReturn,
    };
  });

const flushesOf = (flights: Flight[], xlen: Xlen) =>
  rowsOf(flights, xlen).filter((row) => row.flushes).length;

test('classic4 takes N + 3 + mispredicts + redirects, or one more for each transfer with stall', () => {
  fc.assert(
    fc.property(programs, predictorSetups, (source, setup) => {
      const { report, flights, completed, xlen } = record(source, { ...setup, pipeline: 'classic4' });
      const lost = report.mispredicts + report.redirects;
      const waited = setup.predictor === 'stall' ? report.transfers : 0;
      const flushed = 3 * flushesOf(completed, xlen);
      expect(report.cycles).toBe(completed.length + 3 + lost + waited + flushed);
      expect(flights.length - completed.length).toBe(lost + flushed);
      if (waited) expect(lost + report.directionMisses).toBe(0);
    }),
    RUNS,
  );
});

test('classic5 takes N + 4 + load-use stalls + 2 × mispredicts + redirects', () => {
  fc.assert(
    fc.property(programs, predictorSetups, (source, setup) => {
      const { report, flights, completed, xlen } = record(source, setup);
      const rows = rowsOf(completed, xlen);
      const loadUses = rows.filter(
        ({ reads }, i) => rows[i - 1]?.loads && reads.includes(rows[i - 1].writes),
      ).length;
      const lost = 2 * report.mispredicts + report.redirects + 4 * flushesOf(completed, xlen);
      const waited = setup.predictor === 'stall' ? 2 * report.transfers : 0;
      expect(report.cycles).toBe(completed.length + 4 + loadUses + lost + waited);
      expect(report.breakdown!.loadUse ?? 0).toBe(loadUses);
      expect(flights.length - completed.length).toBe(lost);
    }),
    RUNS,
  );
});

test('with any options, each instruction leaves ID as early as the rules allow', () => {
  fc.assert(
    fc.property(programs, predictorSetups, shapes, (source, setup, { forwarding, resolve, front }) => {
      const pipeline = `classic5(forwarding=${forwarding}, resolve=${resolve}, front=${front})`;
      const { flights, completed, xlen } = record(source, { ...setup, pipeline });
      const rows = rowsOf(completed, xlen);
      const penalty = ({ mispredicted, redirected }: Flight, i: number) => {
        if (rows[i].flushes) return 4 + front;
        const waits = setup.predictor === 'stall' && rows[i].transfers;
        return mispredicted || waits ? PENALTIES[resolve] + front : redirected ? 1 + front : 0;
      };
      const executes: number[] = [];
      rows.forEach(({ reads, transfers }, i) => {
        const early = resolve === 'decode' && transfers ? 1 : 0;
        const operands = reads.map((register) => {
          const producer = rows.findLastIndex(({ writes }, j) => j < i && writes === register);
          if (producer < 0) return 0;
          return executes[producer] + (!forwarding ? 3 : (rows[producer].loads ? 2 : 1) + early);
        });
        const inOrder = i === 0 ? 3 + front : executes[i - 1] + 1 + penalty(completed[i - 1], i - 1);
        executes.push(Math.max(inOrder, ...operands));
      });
      expect(completed.map(({ entered }) => entered.slice(-3))).toEqual(
        executes.map((x) => [x, x + 1, x + 2]),
      );

      const places = flights.flatMap(({ entered, last }) =>
        entered.flatMap((first, stage) => {
          const end = entered[stage + 1] ?? last + 1;
          return Array.from({ length: end - first }, (_, i) => `${stage} in ${first + i}`);
        }),
      );
      expect(new Set(places).size, 'one instruction in a stage at a time').toBe(places.length);
      const stalled = completed.flatMap(({ stalls }) => stalls.map(({ first, last }) => last + 1 - first));
      const lost = sum(stalled) + sum(completed.map(penalty));
      expect(completed.at(-1)!.last).toBe(completed.length + 4 + front + lost);
    }),
    RUNS,
  );
});
