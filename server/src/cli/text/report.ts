import { accuracy, COSTS, type Report } from '../../analysis/session';
import type { Files } from '../../base/files';
import { counted, percent } from '../../base/numbers';
import { printable } from '../../base/text';
import { listing } from './listing';
import { colors, columns, figure } from './style';

const OUTPUT_LINES = 20;
const BAR_WIDTH = 30;

/** A report for people: the output, the annotated source, then the totals. `all` leaves nothing out. */
export function reportText(report: Report, path: string, files: Files, all: boolean): string {
  const parts = [
    ...outputOf('Output', report.stdout, all),
    ...outputOf('Error output', report.stderr, all),
    ...listing(report, files, all),
    [colors.bold(`Summary of ${printable(path)}`), ...indented(columns(summary(report), 'll'))],
    ...breakdown(report),
  ];
  return `${parts.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function outputOf(title: string, text: string, all: boolean): string[][] {
  if (text === '') return [];
  const lines = text.replace(/\r?\n$/, '').split(/\r?\n/);
  const shown = all
    ? lines
    : lines.slice(0, OUTPUT_LINES).map((line) => line.replace(/(?<=^.{500}).+/s, '...'));
  const rest = lines.length - shown.length;
  const note = rest > 0 ? [colors.dim(`... and ${counted(rest, 'more line')}; --all shows them`)] : [];
  return [[colors.bold(title), ...indented([...shown.map(printable), ...note])]];
}

function summary(report: Report): string[][] {
  const { program, model, stop, instructions, cycles, cpi, mpki, lostCycles } = report;
  const late = model && model.update !== 'immediate' && `updated at ${model.update}`;
  const rows = {
    program: program && `RV${program.xlen}, ${program.dialect} dialect, because ${program.dialectReason}`,
    model: model && [model.pipeline, `BTB ${model.btb}`, `RAS ${model.ras}`, late].filter(Boolean).join(', '),
    predictor: model && `${model.predictor}, ${counted(report.storageBits, 'bit')}`,
    stop:
      program &&
      (stop.reason === 'exit' ? `exit status ${stop.exitCode}` : `${stop.reason}: ${stop.message}`),
    instructions: instructions !== null && figure(instructions),
    cycles: cycles !== null && `${figure(cycles)} (CPI ${figure(cpi, 2)})`,
    branches: `${figure(report.conditionals)} conditional, ${counted(report.transfers - report.conditionals, 'jump')}`,
    'direction misses': `${figure(report.directionMisses)} (accuracy ${accuracy(report)})`,
    mispredicts: figure(report.mispredicts) + (mpki === null ? '' : ` (MPKI ${figure(mpki, 2)})`),
    redirects: figure(report.redirects),
    'cycles lost':
      lostCycles !== null && `${figure(lostCycles)} (${percent(lostCycles, cycles ?? 0)} of the run)`,
  };
  return Object.entries(rows).flatMap(([name, value]) => (value ? [[name, printable(value)]] : []));
}

function breakdown({ breakdown, cycles }: Report): string[][] {
  if (!breakdown || !cycles) return [];
  const rows = COSTS.flatMap(({ key, label }) => {
    const spent = breakdown[key];
    return spent
      ? [[label, figure(spent), percent(spent, cycles), '#'.repeat(Math.round((BAR_WIDTH * spent) / cycles))]]
      : [];
  });
  return [[colors.bold('Where the cycles went'), ...indented(columns(rows, 'lrrl'))]];
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
