import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { Flight } from '../../../server/src/pipelines/record';
import { csvRows, fixtureText, record } from '../support';

// The fixtures hold what CVA6's RTL (commit 1c847c3e, cv64a6_imafdc_sv39) did under Verilator 5.006.
const fixture = (name: string) => new URL(`fixtures/${name}`, import.meta.url);
const SETUP = { preset: 'cva6', march: 'rv64imc', textBase: '0x80000000', dataBase: '0x80010000' };
const REGION = { from: 'measure_begin', to: 'measure_end' };

const traceOf = (name: string) => csvRows(fixture(`${name}.csv.gz`)).map((row) => row.map(Number).join());
const commitsOf = (flights: Flight[]) =>
  flights.map(({ last, pc, mispredicted }) => [last - flights[0].last, pc, Number(mispredicted)].join());

describe.each(csvRows(fixture('rtl.csv')))('%s', (name, ...figures) => {
  const [instructions, cycles, mispredicts, wholeCycles, wholeMispredicts, coldCycles] = figures.map(Number);
  const source = fixtureText(fixture(`${name}.s`));

  test('matches the RTL commit for commit', () => {
    const { report, retired, from } = record(source, { ...SETUP, ...REGION });
    const trace = traceOf(name);
    expect(commitsOf(retired.slice(from, from + trace.length))).toEqual(trace);
    expect(report).toMatchObject({ instructions, cycles, mispredicts });
    expect(retired.at(-1)!.last - retired[0].last).toBe(wholeCycles);
    expect(retired.filter((flight) => flight.mispredicted).length).toBe(wholeMispredicts);
  });

  test('is within 0.1% of the RTL with cold caches', () => {
    const pipeline = 'cva6(icache=cache, dcache=cache)';
    const { report } = record(source, { ...SETUP, pipeline, from: '_start' }, { from: Infinity });
    // The report counts the last instruction's own cycle too.
    expect(Math.abs((report.cycles! - 1) / coldCycles - 1)).toBeLessThan(0.001);
  });
});

// Random code reaches what the programs above hardly do: full queues, a full scoreboard, two transfers in one
// word, every kind of divide, CSRs, fences and exceptions. The RTL ran it with both caches filled.
const RANDOM = readdirSync(fixture('random')).flatMap((file) => /^(.*)\.s\.gz$/.exec(file)?.[1] ?? []);

test.each(RANDOM)('the random program %s matches the RTL commit for commit', (name) => {
  const source = fixtureText(fixture(`random/${name}.s.gz`));
  const { retired } = record(source, { ...SETUP, march: 'rv64imafdc_zicsr_zifencei' });
  // The RTL's trace ends before the `ecall`.
  expect(commitsOf(retired.slice(0, -1))).toEqual(traceOf(`random/${name}`));
});
