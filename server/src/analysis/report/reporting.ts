import { locate, type Program } from '../../program/program';
import { groupBy } from '../../base/arrays';
import { grouped, hex } from '../../base/numbers';
import type { Problem } from '../../base/problem';
import { disassemble } from '../../isa/disassemble';
import { KIND_NAMES, type Sites } from '../../machine/sites';
import { COSTS, type CostKey, type Ledger } from '../../pipelines/ledger';
import { finderOf } from '../causes/finder';
import { diagnosticOf } from './diagnostics';
import { Labels } from '../../program/labels';
import type { Probe } from '../run/probe';
import type {
  BranchReport,
  Breakdown,
  LineReport,
  ModelSummary,
  Place,
  ProgramSummary,
  Report,
  Totals,
} from './report';
import { runProblems, stopOf } from './run-problems';
import { Simulation } from '../run/simulation';
import type { TraceRun } from '../run/trace-run';

type Run = Simulation | TraceRun;

/** The report of a run so far. A simulation's cycles are final once it has finished. */
export function reportOf(run: Run): Report {
  return assembled(
    totalsOf(run),
    branchesOf(run),
    problemsOf(run),
    run instanceof Simulation ? run : undefined,
  );
}

/** Those of the input, and then those of the run. */
export function problemsOf(run: Run): Problem[] {
  if (run instanceof Simulation) return [...run.job.problems, ...runProblems(run)];
  const { message } = traceStop(run);
  return [...run.problems, ...(message ? [{ severity: 'warning', message, file: run.path } as const] : [])];
}

/** The report of a run that never started. */
export function failedReport(problems: readonly Problem[]): Report {
  return assembled(failedTotals(problems), [], problems);
}

function assembled(
  totals: Totals,
  branches: BranchReport[],
  problems: readonly Problem[],
  run?: Simulation,
): Report {
  return {
    version: 1,
    ...totals,
    stdout: run?.output.stdout.text() ?? '',
    stderr: run?.output.stderr.text() ?? '',
    program: run ? programSummary(run.job.program) : null,
    branches,
    lines: run ? linesOf(run.job.program, run.sites, run.probe.ledger) : [],
    diagnostics: problems.map(diagnosticOf),
  };
}

function programSummary({ xlen, dialect, dialectReason, imports }: Program): ProgramSummary {
  return { xlen, dialect, dialectReason, supplied: imports.map(({ name }) => name) };
}

export function failedTotals(problems: readonly Problem[]): Totals {
  const message = problems.find(({ severity }) => severity === 'error')?.message;
  return {
    stop: { reason: 'fault', exitCode: null, message },
    model: null,
    instructions: 0,
    cycles: 0,
    cpi: 0,
    mpki: 0,
    storageBits: 0,
    btbBits: 0,
    rasBits: 0,
    conditionals: 0,
    transfers: 0,
    directionMisses: 0,
    mispredicts: 0,
    redirects: 0,
    lostCycles: 0,
    breakdown: {},
  };
}

export function totalsOf(run: Run, probe: Probe = run.probe): Totals {
  const { ledger, storageBits } = probe;
  const { instructions } = run;
  const breakdown = ledger ? breakdownOf(ledger, ledger.executed.keys()) : null;
  const cycles = breakdown && sum(Object.values(breakdown));
  const counts = probe.tally.totals(run.sites);
  return {
    stop: run instanceof Simulation ? stopOf(run) : traceStop(run),
    model: summarize(probe),
    instructions,
    cycles,
    cpi: cycles === null ? null : instructions && cycles / instructions,
    mpki: instructions && (1000 * counts.mispredicts) / instructions,
    storageBits: storageBits.direction,
    btbBits: storageBits.btb,
    rasBits: storageBits.ras,
    ...counts,
    lostCycles: breakdown && lostCycles(breakdown),
    breakdown,
  };
}

/** The branches and jumps at these sites, by address. Default: every one that was counted. */
export function branchesOf(run: Run, sites = run.probe.tally.sites()): BranchReport[] {
  const { pc } = run.sites;
  const program = run instanceof Simulation ? run.job.program : undefined;
  const labels = program?.origin === 'elf' ? new Labels(program) : undefined;
  return sites
    .toSorted((a, b) => pc[a] - pc[b])
    .map((site) => {
      const symbol = labels?.near(pc[site]);
      return { ...branchOf(run, site, program), ...(symbol && { symbol }) };
    });
}

function branchOf({ sites, probe }: Run, site: number, program: Program | undefined): BranchReport {
  const pc = sites.pc[site];
  const place = program ? placeOf(program, pc) : { file: null, line: null };
  const nameOther = (otherPc: number): string => {
    const other = program && locate(program, otherPc);
    if (!other) return `at ${hex(otherPc)}`;
    return `on line ${other.line}${other.file === place.file ? '' : ` of ${other.file}`}`;
  };
  const found = finderOf(probe)?.causes(site, nameOther) ?? [];
  return {
    pc: hex(pc),
    ...place,
    instruction: program ? disassemble(sites.bits[site], pc, program.xlen) : null,
    kind: KIND_NAMES[sites.kind[site]] as BranchReport['kind'],
    ...probe.tally.of(site),
    lostCycles: probe.ledger ? lostCycles(breakdownOf(probe.ledger, [site])) : null,
    causes: Object.fromEntries(found.map(({ cause, count }) => [cause, count])),
    explanations: found.map(({ otherPc, ...rest }) => ({
      ...rest,
      ...(otherPc !== undefined && { otherPc: hex(otherPc) }),
    })),
  };
}

function traceStop({ cutAt: budget }: TraceRun): Totals['stop'] {
  if (budget === undefined) return { reason: 'exit', exitCode: 0 };
  const message = `stopped at the budget of ${grouped(budget)}; raise max-instructions to read the whole trace`;
  return { reason: 'limit', exitCode: null, message };
}

function summarize({ model, ledger }: Probe): ModelSummary {
  const { preset, predictor, btb, ras, pipeline, update, history } = model;
  return {
    preset,
    predictor: predictor.text,
    btb: btb.text,
    ras: ras.text,
    pipeline: ledger ? pipeline.text : null,
    update,
    history,
  };
}

function placeOf(program: Program, pc: number): Place {
  const span = locate(program, pc);
  const source = program.sourceLines.at(pc);
  return {
    file: span?.file ?? null,
    line: span?.line ?? null,
    ...(source && { source: { file: source.file, line: source.line } }),
  };
}

function linesOf(program: Program, sites: Sites, ledger: Ledger): LineReport[] {
  const known = Math.min(sites.count, ledger.executed.length);
  const byAddress = Array.from({ length: known }, (_, i) => i).sort((a, b) => sites.pc[a] - sites.pc[b]);
  const byLine = groupBy(byAddress, (site) => {
    const span = locate(program, sites.pc[site]);
    return span ? `${span.line}:${span.file}` : String(site);
  });
  const lines = [...byLine.values()].map((onLine) => {
    const pc = sites.pc[onLine[0]];
    const breakdown = breakdownOf(ledger, onLine);
    const instructions = sum(onLine.map((site) => ledger.executed[site]));
    return {
      pc: hex(pc),
      ...placeOf(program, pc),
      instructions,
      cycles: sum(Object.values(breakdown)),
      breakdown,
    };
  });
  return lines.filter((line) => line.instructions > 0 || line.cycles > 0);
}

function breakdownOf(ledger: Ledger, sites: Iterable<number>): Breakdown {
  const cycles = COSTS.map(() => 0);
  for (const site of sites) {
    for (let cost = 0; cost < COSTS.length; cost++)
      cycles[cost] += ledger.cycles[site * COSTS.length + cost] ?? 0;
  }
  const breakdown: Partial<Record<CostKey, number>> = {};
  COSTS.forEach(({ key }, cost) => {
    if (cycles[cost] !== 0) breakdown[key] = cycles[cost];
  });
  return breakdown;
}

/** What perfect prediction would win back. */
function lostCycles({ mispredicts = 0, redirects = 0, branchStalls = 0 }: Breakdown): number {
  return mispredicts + redirects + branchStalls;
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((a, b) => a + b, 0);
}
