import { accuracy, COSTS, type Output } from '../../analysis/session';
import type { Debuggee } from '../debuggee';
import type { Item } from './item';

/** The characters shown of the end of the output. */
const SHOWN_OUTPUT = 2000;

export function statisticsItems({ moment, simulation }: Debuggee): Item[] {
  const { totals } = moment;
  const { transfers, mispredicts, breakdown, model } = totals;
  const { stdout, stderr } = simulation.output;
  const costs = COSTS.flatMap(({ key, label }) =>
    breakdown?.[key] ? [[label, breakdown[key]] as const] : [],
  );
  return [
    { name: 'instructions', text: String(totals.instructions) },
    { name: 'cycles', text: String(totals.cycles), children: () => rows(Object.fromEntries(costs)) },
    ...rows({
      CPI: totals.cpi?.toFixed(2),
      'branches and jumps': transfers,
      mispredicts,
      redirects: totals.redirects,
      'direction misses': totals.directionMisses,
      accuracy: accuracy(totals),
      MPKI: totals.mpki?.toFixed(2),
      'lost cycles': totals.lostCycles,
      output: endOf(stdout),
      'error output': stderr.length > 0 ? endOf(stderr) : undefined,
    }),
    { name: 'model', text: `${model?.predictor} on ${model?.pipeline}`, children: () => rows({ ...model }) },
  ];
}

function rows(values: Readonly<Record<string, string | number | null | undefined>>): Item[] {
  return Object.entries(values).flatMap(([name, value]) =>
    value === undefined || value === null ? [] : [{ name, text: String(value) }],
  );
}

function endOf(output: Output): string {
  const text = output.text();
  return JSON.stringify(text.length > SHOWN_OUTPUT ? `…${text.slice(-SHOWN_OUTPUT)}` : text);
}
