import type { BranchView, BranchEvent, EntryRead } from '../../../analysis/debugging';
import { wayOf } from '../../../analysis/session';
import { counted, grouped, hex } from '../../../base/numbers';
import { capitalized } from '../../../base/text';
import type { Findings, LineFinding } from '../../findings';
import type { Theme } from '../../protocol';
import { code, lines, paragraphs, plain } from '../../text/markdown';
import type { View } from '../../view';
import { causeTitle, costOf } from '../wording';
import { counterPicture, counterText } from './counter';
import { outcomesPicture, outcomesText } from './outcomes';
import { PALETTES } from './picture';
import { labelAt } from './symbol';

export interface BranchHoverStyle {
  /** Present if the client shows pictures. */
  readonly theme?: Theme;
  /** The line's diagnostic stands above the hover, and already gives its cost and main cause. */
  readonly isUnderDiagnostic: boolean;
}

/**
 * A line's branch: its counts, why it misses, its latest outcomes and what the predictors hold for it. A hover
 * shows only about twelve lines unscrolled, so what has just been said goes last.
 */
export function branchHover(
  view: View,
  finding: LineFinding,
  findings: Findings,
  { theme, isUnderDiagnostic }: BranchHoverStyle,
): string {
  const upcoming = view.moment?.upcoming;
  const branch = finding.branches.find(({ pc }) => pc === upcoming?.pc) ?? finding.branches[0];
  const { direction, history, btb, ras } = branch;
  const reads = [...(direction?.reads ?? []), history, ras, btb].flatMap((read) => read ?? []);
  const counts =
    finding.executed > 0
      ? countsLine(view, finding, findings, isUnderDiagnostic ? '' : '**')
      : 'Has not run yet.';
  const when = view.moment ? 'Now' : 'At the end of the run';
  return paragraphs(
    lines(
      upcoming?.pc === branch.pc && upcomingLine(upcoming),
      !isUnderDiagnostic && counts,
      finding.branches.length > 1 && `Shown below: ${code(branch.instruction ?? '')} at ${branch.pc}`,
    ),
    drawings(branch, theme),
    lines(
      branch.stalls
        ? 'Nothing is predicted: fetch waits for it.'
        : direction && `${when} it predicts **${wayOf(direction.taken)}**: ${plain(direction.reason)}.`,
      ...reads.map((read) => readLine(view, read)),
    ),
    lines(...finding.causes.map((cause, i) => causeLine(cause, isUnderDiagnostic && i === 0))),
    isUnderDiagnostic && counts,
  );
}

function causeLine(found: LineFinding['causes'][number], isToldAbove: boolean): string {
  const { count, sentence } = found;
  return `**${causeTitle(found)}** (${grouped(count)}): ${isToldAbove ? 'as above' : `it ${plain(sentence)}`}.`;
}

function countsLine(view: View, finding: LineFinding, { totals, caveat }: Findings, stress: string): string {
  const { branches } = finding;
  const taken = branches.reduce((sum, branch) => sum + branch.taken, 0);
  return [
    stress + capitalized(costOf(finding, totals)) + stress,
    branches.some(({ kind }) => kind === 'conditional') && `taken ${counted(taken, 'time')}`,
    view.moment && 'so far',
    caveat && `*${caveat}*`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function upcomingLine(event: BranchEvent): string {
  const { kind, taken, predictedTaken, verdict, lostCycles, execution } = event;
  const lead = `**About to run** (execution ${grouped(execution)})`;
  if (event.stalls) return `${lead}: it will be ${wayOf(taken)}, ${counted(lostCycles, 'cycle')} lost.`;
  const guess = kind === 'conditional' ? `predicted ${wayOf(predictedTaken)}, will be ${wayOf(taken)}: ` : '';
  const fate =
    verdict === 'correct'
      ? 'fetch goes the right way'
      : `a **${verdict}**, ${counted(lostCycles, 'cycle')} lost`;
  return `${lead}: ${guess}${fate}.`;
}

function readLine({ program }: View, read: EntryRead): string {
  const { table, index, arithmetic, state, address } = read;
  const entry = index === undefined || read.isRegister ? table : `${table}[${index}]`;
  const label = address !== undefined && program.run && labelAt(program.run.index, address);
  const withLabels = label ? state.replace(hex(address), (text) => `${text} (${label})`) : state;
  return `${code(entry)} ${plain(withLabels)}${arithmetic && ` — ${code(arithmetic)}`}`;
}

/** Side by side where they are pictures. */
function drawings(branch: BranchView, theme: Theme | undefined): string {
  const counter = branch.direction?.reads.find((read) => read.counter)?.counter;
  const hasRun = branch.outcomes.length > 0;
  if (!theme) return paragraphs(counter && code(counterText(counter)), hasRun && outcomesText(branch));
  const palette = PALETTES[theme];
  return [counter && counterPicture(counter, palette), hasRun && outcomesPicture(branch, palette)]
    .filter(Boolean)
    .join(' ');
}
