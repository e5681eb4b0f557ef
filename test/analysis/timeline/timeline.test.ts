import { expect, test } from 'vitest';
import { CallStack } from '../../../server/src/analysis/timeline/call-stack';
import { Checkpoints } from '../../../server/src/analysis/timeline/checkpoints';
import { Timeline } from '../../../server/src/analysis/timeline/timeline';
import { jobOf } from '../../support/run';

const COUNTER = '_start: addi t0, t0, 1\nj _start\n';
const APART = 1 << 17;

/** The numbers of those that are kept. */
function checkpointsUpTo(last: number, sizes: { bytes: number; pageBytes: number }, maxBytes: number) {
  const at = (n: number) => ({ step: n * APART, position: n, ...sizes, memoryBytes: 50, restore() {} });
  const checkpoints = new Checkpoints(at(0), maxBytes);
  for (let n = 1; n <= last; n++) checkpoints.add(at(n));
  return [...new Set(Array.from({ length: last + 1 }, (_, n) => checkpoints.upTo(n * APART).position))];
}

test('checkpoints keep to their bound, and no gap is longer than the way back to it', () => {
  const kept = checkpointsUpTo(5000, { bytes: 10, pageBytes: 0 }, 300);
  expect(kept).toHaveLength(30);
  expect([kept[0], ...kept.slice(-2)]).toEqual([0, 4999, 5000]);
  for (let i = 1; i < kept.length; i++) expect(kept[i] - kept[i - 1]).toBeLessThanOrEqual(5001 - kept[i]);
});

test('the pages of a dropped checkpoint count against the one that may share them', () => {
  const kept = checkpointsUpTo(5000, { bytes: 0, pageBytes: 1 }, 500);
  const pages = kept.map((n, i) => Math.min(n - (kept[i - 1] ?? -1), 50));
  expect(pages.reduce((sum, count) => sum + count)).toBeLessThanOrEqual(500);
});

test('with room for few checkpoints, ten steps back replay less than half of the run', () => {
  let replayed = 0;
  const follower = { follow: ({ count }: { count: number }) => void (replayed += count) };
  const timeline = new Timeline(jobOf(COUNTER), { maxBytes: 1, follower });
  timeline.seek(1_000_000);
  replayed = 0;
  for (let i = 0; i < 10; i++) {
    timeline.seek(timeline.position - 300);
    timeline.flights(timeline.position - 1, timeline.position);
  }
  expect(replayed).toBeLessThan(500_000);
});

test('an edit is made again by each replay, until an earlier edit drops it', () => {
  const timeline = new Timeline(jobOf(COUNTER), { maxBytes: 1 });
  const { hart } = timeline.simulation.machine;
  const t0At = (position: number) => (timeline.seek(position), Number(hart.getX(5)));
  timeline.seek(400_000);
  timeline.seek(100);
  timeline.edit(() => hart.setX(5, 0));
  expect([t0At(400_000), t0At(98), t0At(100), t0At(0), t0At(200)]).toEqual([199_950, 49, 0, 0, 50]);
  timeline.seek(10);
  timeline.edit(() => hart.setX(5, 1000));
  expect(t0At(200)).toBe(1095);
});

test('flights reach into the future, and leave the timeline where it was', () => {
  const timeline = new Timeline(jobOf(COUNTER, { btb: 'perfect' }));
  timeline.advance(50_000);
  const flights = timeline.flights(49_999, 50_002);
  expect(flights.map(({ index, last }) => [index, last])).toEqual([
    [49_999, 50_004],
    [50_000, 50_005],
    [50_001, 50_006],
  ]);
  expect(timeline.position).toBe(50_000);
});

test.each([
  ['a jal used as a jump is kept in bounded memory', '_start: jal _start', 50_000, 50_000, 16_384],
  [
    'a return past two calls ends both',
    '_start: jal a\nnop\na: mv s0, ra\njal b\nb: mv ra, s0\nret',
    5,
    0,
    0,
  ],
  ['a jump through t0 ends no call', '_start: jal a\nnop\na: la t0, b\njr t0\nb: nop', 4, 1, 1],
  ['a return through another register ends its call', '_start: jal a\nnop\na: mv t2, ra\njr t2', 3, 0, 0],
])('%s', (_, source, instructions, depth, frames) => {
  const calls = new CallStack();
  new Timeline(jobOf(source), { follower: calls }).advance(instructions);
  expect([calls.depth, calls.frames().length]).toEqual([depth, frames]);
});
