// What each kind of request is worth waiting for after a change. When the time is up, it uses what there is.
import type { LiveProgram } from './live-program';

export interface Wait {
  readonly isOver: (program: LiveProgram) => boolean;
  readonly limitMs: number;
}

const isAssembled = (program: LiveProgram): boolean =>
  program.isSettled || program.current.index !== undefined;
const hasRun = (program: LiveProgram): boolean => program.isSettled || program.isLong;

export const WAIT = {
  /** Before any of the others, so that a worker which is slow to start uses up none of their time. */
  worker: {
    isOver: ({ index, isSettled, current }) => index !== undefined || isSettled || current.stamps.size > 0,
    limitMs: 30_000,
  },
  /** For what must keep up with typing, and can make do with the names of an earlier text. */
  anyIndex: { isOver: (program) => program.index !== undefined || program.isSettled, limitMs: 2000 },
  /** For what points at exact columns. */
  index: { isOver: isAssembled, limitMs: 30_000 },
  /** Never for a long run. */
  shortRun: { isOver: hasRun, limitMs: 4000 },
  fixes: { isOver: (program) => program.current.isDone === true || program.isLong, limitMs: 10_000 },
} satisfies Record<string, Wait>;
