import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { reportOf } from '../../server/src/analysis/report/reporting';
import { Simulation } from '../../server/src/analysis/run/simulation';
import type { Flight } from '../../server/src/pipelines/record';
import { jobOf, type Setup } from '../support/run';

const BUDGET = 1_000_000;

interface Recording {
  /** The sizes of the batches, repeated as needed. */
  cuts?: number[];
  /** The instruction from which flights are recorded. */
  from?: number;
}

/** Runs a program to its end, and returns the report with every flight. */
export function record(source: string, setup?: Setup, { cuts = [BUDGET], from = 0 }: Recording = {}) {
  const job = jobOf(source, { dialect: 'gnu', ...setup });
  const simulation = new Simulation(job);
  const { pipeline } = simulation.probe;
  const flights: Flight[] = [];
  for (let i = 0; !simulation.machine.stop && simulation.position < BUDGET; i++) {
    const early = from - simulation.position;
    if (early <= 0) pipeline.recorder = { flight: (flight) => flights.push(flight) };
    simulation.step(Math.min(cuts[i % cuts.length], early > 0 ? early : Infinity));
  }
  simulation.finish();
  const report = reportOf(simulation);
  if (report.stop.reason !== 'exit') throw new Error(JSON.stringify([report.stop, report.diagnostics]));
  const retired = flights.filter((flight) => flight.index !== undefined);
  // These reached the last stage, where they retired or took a trap.
  const completed = flights.filter(({ entered }) => entered.length === pipeline.stages.length);
  return { report, flights, retired, completed, from: simulation.probe.ledger.from, xlen: job.program.xlen };
}

export function fixtureText(url: URL) {
  const bytes = readFileSync(url);
  return String(url.pathname.endsWith('.gz') ? gunzipSync(bytes) : bytes);
}

/** The rows of a CSV fixture, without its header. */
export function csvRows(url: URL) {
  return fixtureText(url)
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(','));
}

export const sum = (numbers: readonly number[]) => numbers.reduce((total, number) => total + number, 0);
