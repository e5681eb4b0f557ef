import { locate, type Program } from '../../program/program';
import { hex } from '../../base/numbers';
import type { Problem } from '../../base/problem';
import { disassemble } from '../../isa/disassemble';
import { KIND_NAMES, type Sites } from '../../machine/sites';
import { COSTS, type CostKey, type Ledger } from '../../pipelines/ledger';
import type { Model } from '../../pipelines/model';
import type { CauseFinder } from '../causes/finder';
import { diagnosticOf } from './diagnostics';
import { Labels } from '../../program/labels';
import type { Probe } from '../run/probe';
import type { BranchReport, Breakdown, LineReport, ModelSummary, Place, Report, Totals } from './report';
import { runProblems, stopOf } from './run-problems';
import type { Simulation } from '../run/simulation';
import type { Tally } from '../run/tally';

/** The report of a simulation so far. Its cycles are final once the simulation has finished. */
export function reportOf(simulation: Simulation): Report {
  const { job, output, probe } = simulation;
  const { xlen, dialect, dialectReason, imports } = job.program;
  return {
    version: 1,
    ...totalsOf(simulation),
    stdout: output.stdout.text(),
    stderr: output.stderr.text(),
    program: { xlen, dialect, dialectReason, supplied: imports.map(({ name }) => name) },
    branches: branchesOf(simulation),
    lines: linesOf(job.program, simulation.machine.sites, probe.ledger),
    diagnostics: [...job.problems, ...runProblems(simulation)].map(diagnosticOf),
  };
}

/** The report of a run that never started. */
export function failedReport(problems: readonly Problem[]): Report {
  return bareReport(failedTotals(problems), [], problems);
}

/** A report with no program behind it. */
export function bareReport(totals: Totals, branches: BranchReport[], problems: readonly Problem[]): Report {
  const diagnostics = problems.map(diagnosticOf);
  return { version: 1, ...totals, stdout: '', stderr: '', program: null, branches, lines: [], diagnostics };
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

export function totalsOf(simulation: Simulation, probe: Probe = simulation.probe): Totals {
  const { ledger, pipeline, tally, model } = probe;
  const { sites } = simulation.machine;
  const breakdown = breakdownOf(ledger, ledger.executed.keys());
  const instructions = Math.max(0, Math.min(ledger.to, simulation.position) - Math.max(ledger.from, 0));
  const cycles = sum(Object.values(breakdown));
  const counts = sumCounts(tally, sites);
  return {
    stop: stopOf(simulation),
    model: summarize(model),
    instructions,
    cycles,
    cpi: instructions && cycles / instructions,
    mpki: instructions && (1000 * counts.mispredicts) / instructions,
    storageBits: pipeline.storageBits.direction,
    btbBits: pipeline.storageBits.btb,
    rasBits: pipeline.storageBits.ras,
    ...counts,
    lostCycles: lostCycles(breakdown),
    breakdown,
  };
}

/** Every branch and jump that was counted, by address. */
export function branchesOf(simulation: Simulation, probe: Probe = simulation.probe): BranchReport[] {
  const { pc } = simulation.machine.sites;
  const sites = probe.tally.sites().sort((a, b) => pc[a] - pc[b]);
  const { program } = simulation.job;
  const labels = program.origin === 'elf' ? new Labels(program) : undefined;
  return sites.map((site) => {
    const symbol = labels?.near(pc[site]);
    return { ...branchOf(simulation, site, probe), ...(symbol && { symbol }) };
  });
}

export function branchOf(
  simulation: Simulation,
  site: number,
  probe: Probe = simulation.probe,
): BranchReport {
  const { program } = simulation.job;
  const { sites } = simulation.machine;
  const pc = sites.pc[site];
  const place = placeOf(program, pc);
  const nameOther = (otherPc: number): string => {
    const other = locate(program, otherPc);
    if (!other) return hex(otherPc);
    return other.file === place.file ? `line ${other.line}` : `line ${other.line} of ${other.file}`;
  };
  return {
    pc: hex(pc),
    ...place,
    instruction: disassemble(sites.bits[site], pc, program.xlen),
    kind: kindOf(sites, site),
    ...probe.tally.of(site),
    lostCycles: lostCycles(breakdownOf(probe.ledger, [site])),
    ...causesOf(probe.causes, site, nameOther),
  };
}

export function kindOf(sites: Sites, site: number): BranchReport['kind'] {
  return KIND_NAMES[sites.kind[site]] as BranchReport['kind'];
}

export function causesOf(
  finder: CauseFinder | undefined,
  site: number,
  name: (pc: number) => string,
): Pick<BranchReport, 'causes' | 'explanations'> {
  const found = finder?.causes(site, name) ?? [];
  return {
    causes: Object.fromEntries(found.map(({ cause, count }) => [cause, count])),
    explanations: found.map(({ otherPc, ...rest }) => ({
      ...rest,
      ...(otherPc !== undefined && { otherPc: hex(otherPc) }),
    })),
  };
}

export function sumCounts(
  tally: Tally,
  sites: Sites,
): Pick<Totals, 'conditionals' | 'transfers' | 'directionMisses' | 'mispredicts' | 'redirects'> {
  const total = { conditionals: 0, transfers: 0, directionMisses: 0, mispredicts: 0, redirects: 0 };
  for (const site of tally.sites()) {
    const counts = tally.of(site);
    if (kindOf(sites, site) === 'conditional') total.conditionals += counts.executed;
    total.transfers += counts.executed;
    total.directionMisses += counts.directionMisses;
    total.mispredicts += counts.mispredicts;
    total.redirects += counts.redirects;
  }
  return total;
}

export function summarize({ preset, predictor, btb, ras, pipeline, update, history }: Model): ModelSummary {
  return {
    preset,
    predictor: predictor.text,
    btb: btb.text,
    ras: ras.text,
    pipeline: pipeline.text,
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
  const byLine = new Map<string, number[]>();
  const known = Math.min(sites.count, ledger.executed.length);
  for (const site of Array.from({ length: known }, (_, i) => i).sort((a, b) => sites.pc[a] - sites.pc[b])) {
    const span = locate(program, sites.pc[site]);
    const key = span ? `${span.line}:${span.file}` : String(site);
    if (!byLine.get(key)?.push(site)) byLine.set(key, [site]);
  }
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
