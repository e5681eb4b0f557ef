import { locate } from '../../program/program';
import { hex } from '../../base/numbers';
import type { Problem } from '../../base/problem';
import { KanataWriter, type KanataInstruction } from '../../formats/kanata';
import { traceFooter, traceHeader, traceLine } from '../../formats/traces/write';
import { disassemble } from '../../isa/disassemble';
import { SiteFlag } from '../../machine/sites';
import type { Flight } from '../../pipelines/record';
import { COMMAND_BUDGET, type Job } from '../run/job';
import { Simulation } from '../run/simulation';
import type { Totals } from './report';
import { runProblems, stopOf } from './run-problems';

export type LogFormat = keyof typeof LOGS;

/** Instructions between pauses. */
const SLICE = 1 << 15;

/** Runs a job and writes a log of its region as it goes, pausing often. Returns how the run ended. */
export function* logRun(
  job: Job,
  format: LogFormat,
  write: Write,
): Generator<void, { stop: Totals['stop']; problems: Problem[] }> {
  const simulation = new Simulation(job);
  const endLog = LOGS[format](simulation, write);
  const budget = job.options.maxInstructions ?? COMMAND_BUDGET;
  while (!simulation.machine.stop && simulation.position < budget) {
    simulation.advance(Math.min(SLICE, budget - simulation.position));
    yield;
  }
  simulation.finish();
  endLog?.();
  return { stop: stopOf(simulation), problems: runProblems(simulation) };
}

type Write = (text: string) => void;

/** Each listens to a simulation, and may return what ends its log. */
const LOGS = {
  branches(simulation: Simulation, write: Write): () => void {
    const { job, listener, machine, probe } = simulation;
    const { ledger } = probe;
    /** How many instructions the lines so far account for, those before the region included. */
    let written = 0;
    const upTo = (end: number): number => Math.max(0, end - Math.max(written, ledger.from));
    write(traceHeader(job.program.compressed));
    listener.transfer = ({ index, site, pc, target, taken, kind }) => {
      if (!ledger.counts(index)) return;
      write(
        traceLine({
          pc,
          target,
          taken,
          kind,
          indirect: (machine.sites.flags[site] & SiteFlag.Indirect) !== 0,
          length: machine.sites.length[site],
          instructions: upTo(index + 1),
        }),
      );
      written = index + 1;
    };
    return () => write(traceFooter(upTo(Math.min(simulation.position, ledger.to))));
  },

  /** Cycles count from the first row's. */
  commits({ probe }: Simulation, write: Write): undefined {
    let start: number | undefined;
    write('cycle,pc,mispredicted\n');
    probe.pipeline.recorder = {
      flight({ index, last, pc, mispredicted }) {
        if (index === undefined || !probe.ledger.counts(index)) return;
        write(`${last - (start ??= last)},${hex(pc)},${Number(mispredicted)}\n`);
      },
    };
  },

  kanata(simulation: Simulation, write: Write): () => void {
    const { ledger, pipeline } = simulation.probe;
    const log = new KanataWriter(write);
    let inRegion = false;
    pipeline.recorder = {
      flight(flight) {
        // The wrong path belongs with the instruction that led onto it.
        if (flight.index !== undefined) inRegion = ledger.counts(flight.index);
        if (inRegion) log.add(kanataInstruction(simulation, flight));
      },
    };
    return () => log.end();
  },
};

function kanataInstruction({ job, probe }: Simulation, flight: Flight): KanataInstruction {
  const { pc, bits, entered, stalls, last } = flight;
  const span = locate(job.program, pc);
  return {
    label: `${hex(pc)}: ${disassemble(bits, pc, job.program.xlen)}`,
    details: [
      ...(span ? [`${span.file}:${span.line}`] : []),
      ...(flight.mispredicted ? ['mispredicted'] : flight.redirected ? ['redirected at decode'] : []),
      ...stalls.map(({ reason }) => reason),
    ],
    stages: entered.map((first, stage) => ({ name: probe.pipeline.stages[stage].name, first })),
    stalls,
    last,
    squashed: flight.index === undefined,
  };
}
