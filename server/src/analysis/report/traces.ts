import { grouped, hex } from '../../base/numbers';
import { InputError, hasErrors, type Problem } from '../../base/problem';
import { readTrace } from '../../formats/traces/read';
import { Sites } from '../../machine/sites';
import type { ModelOptions } from '../../pipelines/model';
import { usualShift } from '../../predictors/model';
import { COMMAND_BUDGET } from '../run/job';
import type { Options } from '../options/keys';
import { OptionLayer } from '../options/layer';
import { gatherOptions, type JobRequest } from '../run/prepare';
import type { Report, Totals } from './report';
import { bareReport, causesOf, failedReport, kindOf } from './reporting';
import { SiteIndex } from '../run/site-index';
import { TraceProbe } from '../run/trace-probe';

export interface TraceSource {
  readonly path: string;
  /** Each may be overwritten by the next. */
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** The report on a branch trace. */
export async function analyzeTrace(source: TraceSource, request: JobRequest): Promise<Report> {
  try {
    const { probes, sites, totals, problems } = await runTrace(source, request, [{}], true);
    if (probes.length === 0) return failedReport(problems);
    const [{ tally, causes }] = probes;
    const branches = tally
      .sites()
      .sort((a, b) => sites.pc[a] - sites.pc[b])
      .map((site) => ({
        pc: hex(sites.pc[site]),
        file: null,
        line: null,
        instruction: null,
        kind: kindOf(sites, site),
        ...tally.of(site),
        lostCycles: null,
        ...causesOf(causes, site, hex),
      }));
    return bareReport(totals[0], branches, problems);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return failedReport([{ file: source.path, ...error.problem }]);
  }
}

/** The totals of each variant of the request's model, from one reading. None if the options are wrong. */
export function compareOnTrace(
  source: TraceSource,
  request: JobRequest,
  variants: readonly ModelOptions[],
): Promise<{ totals: Totals[]; problems: Problem[] }> {
  return runTrace(source, request, variants, false);
}

async function runTrace(
  { path, chunks }: TraceSource,
  request: JobRequest,
  variants: readonly ModelOptions[],
  withCauses: boolean,
): Promise<{ probes: TraceProbe[]; sites: Sites; totals: Totals[]; problems: Problem[] }> {
  const layer = new OptionLayer();
  gatherOptions(request, [], layer);
  const { options, problems } = layer;
  const { modules } = request;
  problems.push(...needsProgram(options, path));
  const sites = new Sites();
  const index = new SiteIndex(sites, path);
  const budget = options.maxInstructions ?? COMMAND_BUDGET;
  let probes: TraceProbe[] = [];
  let instructions: number | null = null;
  let length = 0;
  let stop: Totals['stop'] = { reason: 'exit', exitCode: 0 };
  if (hasErrors(problems)) return { probes, sites, totals: [], problems };
  for await (const batch of readTrace(chunks, path)) {
    const room = budget - length;
    // Without instruction counts, each branch is one instruction of the budget.
    const count =
      batch.instructions === undefined || room <= 0 ? Math.min(batch.count, Math.max(room, 0)) : batch.count;
    if (probes.length === 0) {
      const context = { shift: usualShift(batch.compressed), modules, unwatched: true };
      probes = variants.map(
        (variant) => new TraceProbe({ ...options, ...variant }, context, sites, withCauses),
      );
    }
    const rows = index.of(batch, count);
    for (const probe of probes) probe.consume(batch, rows);
    if (count < batch.count || (room <= 0 && batch.instructions)) {
      const message = `stopped at the budget of ${grouped(budget)}; raise max-instructions to read the whole trace`;
      stop = { reason: 'limit', exitCode: null, message };
      problems.push({ severity: 'warning', message, file: path });
      break;
    }
    length += batch.instructions ?? count;
    if (batch.instructions !== undefined) instructions = length;
  }
  return { probes, sites, totals: probes.map((probe) => probe.totals(stop, instructions)), problems };
}

function needsProgram({ from, to, update, history }: Options, file: string): Problem[] {
  if ((from ?? to) !== undefined) {
    return [{ severity: 'error', message: 'a trace has no labels, so from and to cannot apply', file }];
  }
  const late = (update ?? 'immediate') !== 'immediate' || history === 'retired';
  return late
    ? [{ severity: 'warning', message: 'a trace has no timing, so every update is immediate', file }]
    : [];
}
