import { accuracy } from '../../analysis/session';
import { toCsv } from '../../base/csv';
import { printable } from '../../base/text';
import { colors, columns, figure } from '../text/style';
import type { Result } from './task';

const FIGURES = [
  'instructions',
  'conditionals',
  'directionMisses',
  'mispredicts',
  'redirects',
  'mpki',
  'cycles',
  'cpi',
  'lostCycles',
  'storageBits',
  'btbBits',
  'rasBits',
] as const;
const HEADINGS = ['misses', 'accuracy', 'mispredicts', 'MPKI', 'cycles', 'storage bits'];
const PARTS = ['btb', 'ras', 'pipeline'] as const;

/** The columns are the same whatever was swept, so that the CSV of shards can be joined. */
export function resultsCsv(results: readonly Result[]): string {
  const rows = results.map((result) => [
    result.file,
    result.predictor,
    ...FIGURES.map((key) => (result.model ? result[key] : null)),
    ...PARTS.map((key) => result.model?.[key]),
    result.stop.reason,
  ]);
  return toCsv([['file', 'predictor', ...FIGURES, ...PARTS, 'stop'], ...rows]);
}

/** One table for each file that ran, with its best rows marked. */
export function resultsText(results: readonly Result[]): string {
  const ran = results.filter(({ model }) => model);
  const files = [...new Set(ran.map(({ file }) => file))];
  return files
    .map((file) => `${table(ran.filter((result) => result.file === file)).join('\n')}\n`)
    .join('\n');
}

function table(results: readonly Result[]): string[] {
  const varied = PARTS.filter((key) => new Set(results.map(({ model }) => model?.[key])).size > 1);
  const score = ({ cycles, mispredicts }: Result): number => cycles ?? mispredicts;
  const best = results.reduce((least, result) => Math.min(least, score(result)), Infinity);
  const rows = results.map((result) => [
    printable(result.predictor),
    ...varied.map((key) => result.model?.[key] ?? ''),
    figure(result.directionMisses),
    accuracy(result),
    figure(result.mispredicts),
    figure(result.mpki, 2),
    figure(result.cycles),
    figure(result.storageBits),
    results.length > 1 && score(result) === best ? 'best' : '',
  ]);
  const names = ['predictor', ...varied, ...HEADINGS];
  const [head, ...lines] = columns([names, ...rows], `${'l'.repeat(1 + varied.length)}rrrrrrl`);
  const [{ file, instructions, conditionals }] = results;
  const size = `${instructions === null ? '' : `${figure(instructions)} instructions, `}${figure(conditionals)} conditional branches`;
  return [`${colors.bold(printable(file))}: ${size}`, colors.dim(head), ...lines];
}
