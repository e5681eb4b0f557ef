import { Inspector } from '../../../server/src/analysis/views/inspector';
import type { Answers, Query } from '../../../server/src/analysis/views/query';
import { Timeline } from '../../../server/src/analysis/timeline/timeline';
import { jobOf, type Setup } from '../../support/run';

/**
 * The branch is at 0x10008, so it uses PHT[2], and is instruction 2, 4, 6 and so on. A two-bit counter
 * from 00 misses its first two trips and its last. There are 2 × trips + 3 instructions.
 */
export const loop = (trips: number) => `_start: li   t0, ${trips}
loop:   addi t0, t0, -1
        bnez t0, loop
        li   a7, 93
        ecall`;

/** Line 2 alternates, taken first, and line 6 closes the loop. */
export const alternating = (trips: number) => `_start: li   s0, ${trips}
loop:   beqz s1, even
        nop
even:   xori s1, s1, 1
        addi s0, s0, -1
        bnez s0, loop
        li   a7, 93
        ecall`;

/** Runs a program for `length` instructions or to its end, and gives the means to ask about it. */
export function inspect(source: string, setup: Setup = {}, length = Infinity) {
  const timeline = new Timeline(jobOf(source, { textBase: 0x10000, ...setup }));
  timeline.advance(Math.min(length, 10_000_000));
  const inspector = new Inspector(timeline);
  function ask<Q extends Query>(query: Q) {
    const answer = inspector.answer(query);
    if ('error' in answer) throw new Error(answer.error);
    // What reaches the panel has been through JSON.
    return JSON.parse(JSON.stringify(answer)) as Answers[Q['kind']];
  }
  /** Every answer to a query that works in slices. */
  function askUntilDone<Q extends Query & { kind: 'marks' | 'compare' }>(query: Q) {
    const answers = [ask(query)];
    while (answers.at(-1).progress < 1) answers.push(ask(query));
    return answers;
  }
  return { timeline, inspector, ask, askUntilDone };
}
