import type { BranchDetail } from '../../../analysis/detail';
import type { Outcome } from '../../../analysis/tally';
import type { BranchEvent } from '../../../analysis/timeline/moment';
import { counted, grouped } from '../../../base/numbers';
import type { EntryRead } from '../../../predictors/predictor';
import type { Findings, LineFinding } from '../../findings';
import { capitalized, code, codeBlock, lines, paragraphs, plain } from '../../text/markdown';
import type { View } from '../../view';
import { CAUSE_TITLES, OUT_OF_DATE, costOf } from '../wording';
import { counterPicture, counterText } from './counter';

const OUTCOMES_SHOWN = 24;
const MARKS = { correct: '·', redirect: 'r', mispredict: 'X' };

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
  const counter = direction?.reads.find((read) => read.counter)?.counter;
  const reads = [...(direction?.reads ?? []), btb, ras].flatMap((read) => read ?? []);
  const when = view.moment ? 'Now' : 'At the end of the run';
  return paragraphs(
    lines(
      upcoming?.pc === branch.pc && upcomingLine(upcoming),
      finding.executed > 0 ? countsLine(view, finding, findings) : 'Has not run yet.',
      finding.branches.length > 1 && `Shown below: ${code(branch.instruction ?? '')} at ${branch.pc}`,
    ),
    counter && (withPictures ? counterPicture(counter) : code(counterText(counter))),
    direction && `${when} it predicts **${wayOf(direction.taken)}**: ${plain(direction.reason)}.`,
    reads.map(readLine).join('\n'),
    branch.outcomes.length > 0 && outcomeStrip(branch),
    finding.causes
      .map(
        ({ cause, count, sentence }) =>
          `- **${CAUSE_TITLES[cause]}** (${grouped(count)}): it ${plain(sentence)}.`,
      )
      .join('\n'),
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
  return `- ${code(entry)} ${plain(state)}${arithmetic && ` — ${code(arithmetic)}`}`;
}

function outcomeStrip({ kind, outcomes }: BranchDetail): string {
  const latest = outcomes.slice(-OUTCOMES_SHOWN);
  const row = (title: string, show: (outcome: Outcome) => string): string =>
    title.padEnd(11) + latest.map(show).join(' ');
  const directions = [
    row('outcome', ({ taken }) => (taken ? 'T' : 'N')),
    row('predicted', ({ predictedTaken }) => (predictedTaken ? 'T' : 'N')),
  ];
  const verdicts = `${row('missed', ({ verdict }) => MARKS[verdict])}  ← latest`;
  return codeBlock([...(kind === 'conditional' ? directions : []), verdicts], 'text');
}

function wayOf(taken: boolean): string {
  return taken ? 'taken' : 'not taken';
}
