import type { BranchDetail } from '../../../analysis/detail';
import type { BranchEvent } from '../../../analysis/timeline/moment';
import { counted, grouped } from '../../../base/numbers';
import type { EntryRead } from '../../../predictors/predictor';
import type { Findings, LineFinding } from '../../findings';
import { capitalized, code, lines, paragraphs, plain } from '../../text/markdown';
import type { View } from '../../view';
import { CAUSE_TITLES, OUT_OF_DATE, costOf } from '../wording';
import { counterPicture, counterText } from './counter';
import { outcomesPicture, outcomesText } from './outcomes';

/** A line's branch: its counts, what the predictors hold for it, its latest outcomes, and why it misses. */
export function branchHover(
  view: View,
  finding: LineFinding,
  findings: Findings,
  withPictures: boolean,
): string {
  const upcoming = view.moment?.upcoming;
  const branch = finding.branches.find(({ pc }) => pc === upcoming?.pc) ?? finding.branches[0];
  const { direction, btb, ras } = branch;
  const reads = [...(direction?.reads ?? []), btb, ras].flatMap((read) => read ?? []);
  const when = view.moment ? 'Now' : 'At the end of the run';
  return paragraphs(
    lines(
      upcoming?.pc === branch.pc && upcomingLine(upcoming),
      finding.executed > 0 ? countsLine(view, finding, findings) : 'Has not run yet.',
      finding.branches.length > 1 && `Shown below: ${code(branch.instruction ?? '')} at ${branch.pc}`,
    ),
    drawings(branch, withPictures),
    lines(
      direction && `${when} it predicts **${wayOf(direction.taken)}**: ${plain(direction.reason)}.`,
      ...reads.map(readLine),
    ),
    lines(
      ...finding.causes.map(
        ({ cause, count, sentence }) =>
          `**${CAUSE_TITLES[cause]}** (${grouped(count)}): it ${plain(sentence)}.`,
      ),
    ),
  );
}

function countsLine(view: View, finding: LineFinding, { totals, isOutOfDate }: Findings): string {
  const { branches } = finding;
  const taken = branches.reduce((sum, branch) => sum + branch.taken, 0);
  return [
    `**${capitalized(costOf(finding, totals))}**`,
    branches.some(({ kind }) => kind === 'conditional') && `taken ${counted(taken, 'time')}`,
    view.moment && 'so far',
    isOutOfDate && `*${OUT_OF_DATE}*`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function upcomingLine({ kind, taken, predictedTaken, verdict, lostCycles, execution }: BranchEvent): string {
  const guess = kind === 'conditional' ? `predicted ${wayOf(predictedTaken)}, will be ${wayOf(taken)}: ` : '';
  const fate =
    verdict === 'correct'
      ? 'fetch goes the right way'
      : `a **${verdict}**, ${counted(lostCycles, 'cycle')} lost`;
  return `**About to run** (execution ${grouped(execution)}): ${guess}${fate}.`;
}

function readLine({ table, index, arithmetic, state }: EntryRead): string {
  const entry = index === undefined ? table : `${table}[${index}]`;
  return `${code(entry)} ${plain(state)}${arithmetic && ` — ${code(arithmetic)}`}`;
}

/** Side by side where they are pictures, since a hover is only about twelve lines high. */
function drawings(branch: BranchDetail, withPictures: boolean): string {
  const counter = branch.direction?.reads.find((read) => read.counter)?.counter;
  const hasRun = branch.outcomes.length > 0;
  if (!withPictures) return paragraphs(counter && code(counterText(counter)), hasRun && outcomesText(branch));
  return [counter && counterPicture(counter), hasRun && outcomesPicture(branch)].filter(Boolean).join(' ');
}

function wayOf(taken: boolean): string {
  return taken ? 'taken' : 'not taken';
}
