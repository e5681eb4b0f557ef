import { diffArrays } from 'diff';
import { splitLines } from '../../base/text';

/** Beyond this many changed lines, the stretch between the first change and the last counts as gone. */
const MAX_EDITS = 200;
const GONE = -1;

/** Where a line of an earlier text is now, both counted from 0. Undefined if it is gone. */
export type LineMap = (line: number) => number | undefined;

export function mapLines(earlier: string, now: string): LineMap {
  if (earlier === now) return (line) => line;
  const [before, after] = [splitLines(earlier), splitLines(now)];
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const middle = matchLines(before.slice(head, before.length - tail), after.slice(head, after.length - tail));
  return (line) => {
    if (line < head) return line;
    if (line >= before.length - tail) return line + after.length - before.length;
    return middle[line - head] === GONE ? undefined : head + middle[line - head];
  };
}

/** For each line before, its index after. An edited line is still the same one while it starts the same. */
function matchLines(before: string[], after: string[]): Int32Array {
  const places = new Int32Array(before.length).fill(GONE);
  let [from, to] = [0, 0];
  let removed: number[] = [];
  for (const change of diffArrays(before, after, { maxEditLength: MAX_EDITS }) ?? []) {
    if (!change.added) removed = [];
    for (const line of change.value) {
      if (change.removed) {
        removed.push(from++);
      } else if (change.added) {
        const edited = removed.findIndex((i) => firstWord(before[i]) === firstWord(line));
        if (edited >= 0) places[removed[edited]] = to;
        removed = removed.slice(edited + 1);
        to++;
      } else {
        places[from++] = to++;
      }
    }
  }
  return places;
}

function firstWord(line: string): string | undefined {
  return /\S+/.exec(line)?.[0];
}
