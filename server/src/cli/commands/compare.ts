import { Presets, SingleBar } from 'cli-progress';
import { availableParallelism } from 'node:os';
import { isatty } from 'node:tty';
import { problemOf } from '../../analysis/session';
import { planTasks, type Shard } from '../compare/plan';
import { runTasks } from '../compare/pool';
import { resultsCsv, resultsText } from '../compare/tables';
import { joined } from '../compare/task';
import { UsageError, type Flags } from '../flags';
import { requestOf } from '../request';
import { STATUS, statusOf } from '../status';
import { printJson, printProblems, stdout } from '../stdio';

interface CompareFlags extends Flags {
  readonly json?: true;
  readonly csv?: true;
  readonly shard?: string;
  readonly jobs?: string;
}

const BAR_STEPS = 1000;

export async function compareCommand(paths: string[], flags: CompareFlags): Promise<number> {
  const threads = flags.jobs === undefined ? availableParallelism() : Number(flags.jobs);
  if (!Number.isInteger(threads) || threads < 1)
    throw new UsageError('--jobs must be a whole number from 1 up');
  const tasks = planTasks(paths, flags, parseShard(flags.shard ?? '1/1'), threads);
  // Wrong flags are refused here, once, and not by each worker.
  if (tasks.length > 0) requestOf(paths, tasks[0].flags);
  const format = '{bar} {percentage}%, {duration_formatted} so far';
  const bar = isatty(2)
    ? new SingleBar({ format, clearOnComplete: true, linewrap: true }, Presets.legacy)
    : undefined;
  bar?.start(BAR_STEPS, 0);
  const outcomes = await runTasks(tasks, threads, (share) =>
    bar?.update(Math.round(share * BAR_STEPS)),
  ).finally(() => bar?.stop());
  const { results, diagnostics } = joined(outcomes);
  if (flags.json) printJson({ version: 1, results, diagnostics });
  else stdout.write(flags.csv ? resultsCsv(results) : resultsText(results));
  printProblems(diagnostics.map(problemOf));
  return results.some(({ stop }) => statusOf(stop) !== STATUS.done) ? STATUS.badInput : STATUS.done;
}

function parseShard(text: string): Shard {
  const [number, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (number >= 1 && number <= count) return { index: number - 1, count };
  throw new UsageError(`--shard must be I/N with I from 1 to N, such as 2/8, not '${text}'`);
}
