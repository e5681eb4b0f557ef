import type { PipelineAnswer, Interval } from '../../../server/src/analysis/debugging';

/** This many cycles or more in which nothing moves share one column. */
const FOLDED = 3;

/** The diagram's columns: a cycle each, but for long waits, which would push all else out of sight. */
export function columnsOf({ rows, firstCycle, lastCycle }: PipelineAnswer): Interval[] {
  const changes = rows.flatMap(({ stretches }) => stretches.flatMap(({ first, last }) => [first, last + 1]));
  const starts = [...new Set([firstCycle, ...changes, lastCycle + 1])].sort((a, b) => a - b);
  return starts.slice(1).flatMap((end, i) => {
    const first = starts[i];
    const single = (cycle: number): Interval => ({ first: cycle, last: cycle });
    if (end - first > FOLDED) return [single(first), { first: first + 1, last: end - 1 }];
    return Array.from({ length: end - first }, (_, k) => single(first + k));
  });
}

export function covers({ first, last }: Interval, cycle: number): boolean {
  return first <= cycle && cycle <= last;
}
