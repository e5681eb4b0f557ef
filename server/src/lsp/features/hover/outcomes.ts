import type { BranchView, Outcome } from '../../../analysis/debugging';
import { grouped } from '../../../base/numbers';
import { codeBlock } from '../../text/markdown';
import { ON_COLOUR, label, picture, type Palette } from './picture';

const SHOWN = 20;
const MARKS = { correct: '·', redirect: 'r', mispredict: 'X' };

const TITLES_WIDTH = 66;
const CELL = 14;
const ROW = 16;
const BASELINE = 13;

type Row = readonly [title: string, show: (outcome: Outcome) => string];

const OUTCOMES: Row = ['outcome', ({ taken }) => (taken ? 'T' : 'N')];
const PREDICTIONS: Row = ['predicted', ({ predictedTaken }) => (predictedTaken ? 'T' : 'N')];
const VERDICTS: Row = ['missed', ({ verdict }) => MARKS[verdict]];

/** The latest executions against their predictions, oldest first. */
export function outcomesText(branch: BranchView): string {
  const latest = branch.outcomes.slice(-SHOWN);
  const rows = rowsOf(branch).map(([title, show]) => title.padEnd(11) + latest.map(show).join(' '));
  return codeBlock([...rows.slice(0, -1), `${rows.at(-1)}  ← latest`], 'text');
}

/** The same as a picture, with taken outcomes tinted so that a pattern shows, and each miss picked out. */
export function outcomesPicture(branch: BranchView, palette: Palette): string {
  const latest = branch.outcomes.slice(-SHOWN);
  const rows = rowsOf(branch);
  const paints: Readonly<Record<string, string>> = {
    T: `fill="${palette.tint}"`,
    [MARKS.redirect]: `fill="none" stroke="${palette.wrong}"`,
    [MARKS.mispredict]: `fill="${palette.wrong}"`,
  };
  const cell = (text: string, x: number, y: number): string =>
    `<rect x="${x + 0.5}" y="${y + 1}" width="${CELL - 1}" height="${ROW - 1}" rx="2" ${paints[text] ?? 'fill="none"'}/>` +
    label(x + CELL / 2, y + BASELINE, text, text === MARKS.mispredict ? ON_COLOUR : '');
  const right = TITLES_WIDTH + latest.length * CELL;
  const height = ROW * (rows.length + 1);
  const atEnd = 'text-anchor="end"';
  const misses = latest.filter(({ verdict }) => verdict !== 'correct').length;
  const caption = `the last ${grouped(latest.length)} of ${grouped(branch.executed)}, latest ↑`;
  return picture(
    `${misses} of the latest ${latest.length} executions missed`,
    { width: right + 1, height, palette },
    [
      ...rows.flatMap(([title, show], row) => [
        label(TITLES_WIDTH - 4, ROW * row + BASELINE, title, atEnd),
        ...latest.map((outcome, i) => cell(show(outcome), TITLES_WIDTH + i * CELL, ROW * row)),
      ]),
      label(right, height - 3, branch.executed > latest.length ? caption : 'latest ↑', atEnd),
    ],
  );
}

function rowsOf({ kind, stalls }: BranchView): Row[] {
  if (stalls) return [OUTCOMES];
  return kind === 'conditional' ? [OUTCOMES, PREDICTIONS, VERDICTS] : [VERDICTS];
}
