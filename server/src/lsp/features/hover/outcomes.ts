import type { BranchDetail } from '../../../analysis/detail';
import type { Outcome } from '../../../analysis/tally';
import { codeBlock } from '../../text/markdown';
import { HEIGHT, INK, WRONG, label, picture } from './picture';

const SHOWN = 20;
const MARKS = { correct: '·', redirect: 'r', mispredict: 'X' };

const TITLES_WIDTH = 66;
const CELL = 14;
const ROW = 17;

type Row = readonly [title: string, show: (outcome: Outcome) => string];

const DIRECTIONS: readonly Row[] = [
  ['outcome', ({ taken }) => (taken ? 'T' : 'N')],
  ['predicted', ({ predictedTaken }) => (predictedTaken ? 'T' : 'N')],
];
const VERDICTS: Row = ['missed', ({ verdict }) => MARKS[verdict]];

/** The latest executions against their predictions, oldest first. */
export function outcomesText(branch: BranchDetail): string {
  const latest = branch.outcomes.slice(-SHOWN);
  const rows = rowsOf(branch).map(([title, show]) => title.padEnd(11) + latest.map(show).join(' '));
  return codeBlock([...rows.slice(0, -1), `${rows.at(-1)}  ← latest`], 'text');
}

/** The same as a picture, with each miss picked out. */
export function outcomesPicture(branch: BranchDetail): string {
  const latest = branch.outcomes.slice(-SHOWN);
  const rows = rowsOf(branch);
  const top = HEIGHT - ROW * (rows.length + 1) - 2;
  const y = (row: number): number => top + ROW * row + 13;
  const columns = latest.flatMap((outcome, i) => {
    const x = TITLES_WIDTH + i * CELL;
    const paint = {
      correct: 'fill="none"',
      redirect: `fill="none" stroke="${WRONG}"`,
      mispredict: `fill="${WRONG}"`,
    };
    const style = outcome.verdict === 'mispredict' ? 'fill="#fff" font-weight="bold"' : undefined;
    return [
      `<rect x="${x + 1}" y="${top}" width="${CELL - 2}" height="${ROW * rows.length}" rx="2" ${paint[outcome.verdict]}/>`,
      ...rows.map(([, show], row) => label(x + CELL / 2, y(row), show(outcome), style)),
    ];
  });
  const right = TITLES_WIDTH + latest.length * CELL;
  const atEnd = `fill="${INK}" text-anchor="end"`;
  const misses = latest.filter(({ verdict }) => verdict !== 'correct').length;
  return picture(`${misses} of the latest ${latest.length} executions missed`, right + 1, [
    ...rows.map(([title], row) => label(TITLES_WIDTH - 4, y(row), title, atEnd)),
    ...columns,
    label(right, HEIGHT - 4, 'latest ↑', atEnd),
  ]);
}

function rowsOf({ kind }: BranchDetail): Row[] {
  return [...(kind === 'conditional' ? DIRECTIONS : []), VERDICTS];
}
