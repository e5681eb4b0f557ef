import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { csvRows, record } from '../support';

// The fixtures hold what CVA6's RTL (commit 1c847c3e, cv64a6_imafdc_sv39) did under Verilator 5.006.
const fixture = (name: string) => new URL(`fixtures/${name}`, import.meta.url);
const SETUP = { preset: 'cva6', march: 'rv64imc', textBase: '0x80000000', dataBase: '0x80010000' };
const REGION = { from: 'measure_begin', to: 'measure_end' };

describe.each(csvRows(fixture('rtl.csv')))('%s', (name, ...figures) => {
  const [instructions, cycles, mispredicts, wholeCycles, wholeMispredicts, coldCycles] = figures.map(Number);
  const source = readFileSync(fixture(`${name}.s`), 'utf8');

  test('matches the RTL commit for commit', () => {
    const { report, retired, from } = record(source, { ...SETUP, ...REGION });
    const trace = csvRows(fixture(`${name}.csv.gz`)).map((row) => row.map(Number).join());
    const commits = retired
      .slice(from, from + trace.length)
      .map(({ last, pc, mispredicted }) => [last - retired[from].last, pc, Number(mispredicted)].join());
    expect(commits).toEqual(trace);
    expect(report).toMatchObject({ instructions, cycles, mispredicts });
    expect(retired.at(-1)!.last - retired[0].last).toBe(wholeCycles);
    expect(retired.filter((flight) => flight.mispredicted).length).toBe(wholeMispredicts);
  });

  test('is within 2% of the RTL with cold caches', () => {
    const pipeline = 'cva6(icache=cache, dcache=cache)';
    const { report } = record(source, { ...SETUP, pipeline, from: '_start' }, { from: Infinity });
    // The report counts the last instruction's own cycle too.
    expect(Math.abs((report.cycles! - 1) / coldCycles - 1)).toBeLessThan(0.02);
  });
});
