import type { LineRow, LineTable } from '../../program/line-table';
import type { Program } from '../../program/program';
import type { CallStack } from './call-stack';
import { pcIn, stepsIn, type Trigger } from './trigger';

/** The lines that steps go by: the assembly's, or for an ELF file the C source's. */
export function steppingLines(program: Program): LineTable {
  return program.origin === 'assembly' ? program.lines : program.sourceLines;
}

/** Whether a stretch of one line's code starts at this address. */
export function startsLine(lines: LineTable, pc: number): boolean {
  const row = lines.at(pc);
  return row?.address === pc && !sameLine(row, lines.at(pc - 1));
}

/**
 * Each arrival on a line, at most `maxDepth` calls deep. Coming back to the middle of a line from a call that
 * was stepped over is no arrival. The test does not depend on the direction, so steps back retrace steps forward.
 */
export function onLine(lines: LineTable, { trail }: CallStack, maxDepth = Infinity): Trigger {
  return {
    scan(stretch, mark) {
      const { depths, previousPc, previousDepth } = trail;
      for (let i = 0, steps = stepsIn(stretch); i < steps; i++) {
        if (depths[i] > maxDepth) continue;
        const pc = pcIn(stretch, i);
        const row = lines.at(pc);
        if (!row) continue;
        const from = i > 0 ? pcIn(stretch, i - 1) : previousPc;
        const steppedOver = (i > 0 ? depths[i - 1] : previousDepth) > maxDepth && depths[i] === maxDepth;
        if (startsLine(lines, pc) || (!steppedOver && !sameLine(row, lines.at(from)))) mark(i);
      }
    },
  };
}

/** Each step at most `maxDepth` calls deep. */
export function atDepth({ trail }: CallStack, maxDepth: number): Trigger {
  return {
    scan(stretch, mark) {
      for (let i = 0, steps = stepsIn(stretch); i < steps; i++) if (trail.depths[i] <= maxDepth) mark(i);
    },
  };
}

function sameLine(row: LineRow, other: LineRow | undefined): boolean {
  return row.line === other?.line && row.file === other.file;
}
