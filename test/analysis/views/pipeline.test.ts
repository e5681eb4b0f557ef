import { expect, test } from 'vitest';
import { columnsOf } from '../../../client/webview/pipeline/columns';
import type { PipelineAnswer } from '../../../server/src/analysis/views/answers';
import { inspect, loop } from './support';

/** A row for each instruction: its line, then its stage in each cycle, in lower case while held. */
function drawn({ rows, stages, firstCycle }: PipelineAnswer) {
  return rows.map(({ line, index, stretches }) => {
    const cells = stretches.flatMap(({ first, last, stage, held }) =>
      Array(last - first + 1).fill(held ? stages[stage].name.toLowerCase() : stages[stage].name),
    );
    const before = Array(stretches[0].first - firstCycle).fill('..');
    return `${line} ${[...before, ...cells].join(' ')}${index === null ? ' squashed' : ''}`;
  });
}

test('a mispredict squashes the two instructions fetched behind it', () => {
  const answer = inspect(loop(5)).ask({ kind: 'pipeline', at: 3 });
  expect(drawn(answer).slice(0, 6)).toEqual([
    '1 IF ID EX MEM WB',
    '2 .. IF ID EX MEM WB',
    '3 .. .. IF ID EX MEM WB',
    '4 .. .. .. IF ID squashed',
    '5 .. .. .. .. IF squashed',
    '2 .. .. .. .. .. IF ID EX MEM WB',
  ]);
  expect(answer.rows[2].verdict).toBe('mispredict');
  expect(answer).toMatchObject({ firstCycle: 1, lastCycle: 23, cycle: 7, earlier: null, later: null });
});

test('a load-use stall holds decode for a cycle, and says for what', () => {
  const source = '_start: lw t0, 0(sp)\n addi t1, t0, 1\n li a7, 93\n ecall';
  const answer = inspect(source).ask({ kind: 'pipeline' });
  expect(drawn(answer).slice(0, 3)).toEqual([
    '1 IF ID EX MEM WB',
    '2 .. IF ID id EX MEM WB',
    '3 .. .. IF if ID EX MEM WB',
  ]);
  expect(answer.rows[1].stretches.flatMap(({ reason }) => reason ?? []).join()).toContain('t0');
});

test('going to earlier windows from the end, or later ones from the start, passes every instruction', () => {
  const { ask } = inspect(loop(40));
  for (const [at, way] of [
    [83, 'earlier'],
    [0, 'later'],
  ] as const) {
    const seen = new Set<number>();
    for (let until: number | undefined | null; until !== null;) {
      const answer = ask({ kind: 'pipeline', at, until });
      for (const { index } of answer.rows) if (index !== null) seen.add(index);
      until = answer[way];
    }
    expect(seen.size).toBe(83);
  }
});

test('on CVA6 each retired instruction passes through the instruction queue and the scoreboard', () => {
  const { rows, units } = inspect(loop(2), { preset: 'cva6' }).ask({ kind: 'pipeline' });
  const retired = rows.filter(({ index }) => index !== null).map(({ line }) => line);
  expect(retired).toEqual([1, 2, 3, 2, 3, 4, 5]);
  for (const unit of ['instruction queue', 'scoreboard']) {
    const holds = units.find(({ name }) => name === unit).holds.filter(({ squashed }) => !squashed);
    expect(holds.map(({ line }) => line)).toEqual(retired);
  }
});

test('the stages are full in the first cycle of a window, with instructions from before it', () => {
  const { stages, firstCycle } = inspect(loop(40)).ask({ kind: 'pipeline', at: 40 });
  const lines = stages.map(({ holds }) => holds.find(({ first }) => first === firstCycle)?.line);
  expect(lines).toEqual([3, 2, 3, 2, 3]);
});

test('at the end of a run the cycle shown is that of the last squash', () => {
  // 13 instructions and 3 mispredicts take 23 cycles. The last branch executes 6 before the end.
  expect(inspect(loop(5)).ask({ kind: 'pipeline' })).toMatchObject({ lastCycle: 23, cycle: 17 });
});

test('an instruction reads as it was written, unless its statement made others too', () => {
  const source = `_start: li t0, 0x12345678
        .rept 2
        nop
        .endr
\tbeqz\tt0,  1f   # never
1:      mv a0, zero; li a7, 93
        .word 0x73`;
  const { rows } = inspect(source).ask({ kind: 'pipeline' });
  expect(rows.map(({ instruction }) => instruction)).toEqual([
    'lui t0, 0x12345',
    'addi t0, t0, 1656',
    'addi zero, zero, 0',
    'addi zero, zero, 0',
    'beqz t0, 1f',
    'mv a0, zero',
    'li a7, 93',
    'ecall',
  ]);
});

test('an instruction that the program has overwritten reads as what it became', () => {
  const source = `_start: la t0, patch
        li t1, 0x00100513
        sw t1, 0(t0)
        fence.i
patch:  nop
        li a7, 93
        ecall`;
  const { rows } = inspect(`.section .code, "awx"\n${source}`).ask({ kind: 'pipeline' });
  expect(rows.findLast(({ line }) => line === 6).instruction).toBe('addi a0, zero, 1');
});

test("the diagram's columns cover every cycle, and fold only those in which nothing moves", () => {
  const source = '_start: li a0, -1\n li a1, 3\n divu a2, a0, a1\n add a3, a2, a2\n li a7, 93\n ecall';
  const answer = inspect(source, { preset: 'cva6' }).ask({ kind: 'pipeline' });
  const columns = columnsOf(answer);
  expect(columns.map(({ first }) => first)).toEqual([1, ...columns.slice(0, -1).map(({ last }) => last + 1)]);
  expect(columns.at(-1).last).toBe(answer.lastCycle);
  const [fold, ...others] = columns.filter(({ first, last }) => last > first);
  expect(others).toEqual([]);
  expect(fold.last - fold.first).toBeGreaterThan(50);
  const starts = answer.rows.flatMap(({ stretches }) => stretches.map(({ first }) => first));
  expect(starts.filter((cycle) => fold.first <= cycle && cycle <= fold.last)).toEqual([]);
});

test('each stage comes with its role, the extra fetch stages too', () => {
  const { stages } = inspect(`# hunch: pipeline=classic5(front=1)\n${loop(5)}`).ask({ kind: 'pipeline' });
  expect(stages.map(({ name, role }) => `${name} ${role}`).join(', ')).toBe(
    'IF1 fetch, IF2 fetch, ID decode, EX execute, MEM memory, WB write-back',
  );
});
