import type { DebugProtocol } from '@vscode/debugprotocol';
import { isInSuppliedFunction, locate, type Call, type Program } from '../analysis/debugging';
import { hex } from '../base/numbers';
import type { Span } from '../base/problem';
import type { Debuggee } from './debuggee';
import type { Sources } from './sources';

interface Frame {
  readonly pc: number;
  readonly span: Span | undefined;
  name(): string;
}

/** The innermost frame is at the pc, and each other one at its call. A frame's name says where it returns to. */
export function stackTrace(
  debuggee: Debuggee,
  sources: Sources,
  { startFrame = 0, levels }: DebugProtocol.StackTraceArguments,
  inMacro = false,
): DebugProtocol.StackTraceResponse['body'] {
  const { job } = debuggee;
  const { pc, calls, isWhole } = standing(debuggee);
  const body = inMacro ? job.program.macroLines?.at(pc) : undefined;
  const frames: Frame[] = [
    ...(body ? [{ pc, span: body, name: () => 'macro' }] : []),
    ...[pc, ...calls.map(({ from }) => from)].map((pc, level) => ({
      pc,
      span: placeOf(job.program, pc),
      name: () => frameName(debuggee, pc, calls.at(level), isWhole),
    })),
  ];
  const stackFrames = frames
    .slice(startFrame, levels ? startFrame + levels : undefined)
    .map(({ pc, span, name }, i) => ({
      id: startFrame + i + 1,
      name: name(),
      instructionPointerReference: hex(pc),
      ...(span ? sources.location(span, job) : { line: 0, column: 0 }),
    }));
  return { stackFrames, totalFrames: frames.length };
}

/**
 * A run that has exited, or has left the program's own code and faulted there, is shown at the instruction that
 * did it. `isWhole` is false if the outermost calls have not been kept.
 */
function standing({ job, labels, navigator, timeline, simulation }: Debuggee): {
  pc: number;
  calls: Call[];
  isWhole: boolean;
} {
  const { hart, stop } = simulation.machine;
  const read = (): ReturnType<typeof standing> => {
    const calls = navigator.calls.frames();
    return { pc: hart.pc, calls, isWhole: calls.length === navigator.calls.depth };
  };
  const isSupplied = (): boolean => isInSuppliedFunction(job, hart.pc);
  const isLost =
    isSupplied() || (!labels.sectionOf(hart.pc)?.executable && simulation.machine.sites.find(hart.pc) < 0);
  const isBeyond = stop?.reason === 'exit' || (stop !== undefined && (stop.pc !== hart.pc || isLost));
  if (!isBeyond) return read();
  return timeline.aside(() => {
    do timeline.seekStep(Math.max(0, timeline.step - 1));
    while (isSupplied() && timeline.step > 0);
    return read();
  });
}

/** A column makes an editor push a marker into the line, so only a later statement of its line gets one. */
function placeOf(program: Program, pc: number): Span | undefined {
  const row = program.lines.at(pc);
  const isFirst = row && program.lines.on(row.file, row.line)[0].column === row.column;
  return isFirst ? { ...row, column: 1 } : locate(program, pc);
}

function frameName({ job, labels }: Debuggee, pc: number, call: Call | undefined, isWhole: boolean): string {
  const { imports, entry } = job.program;
  const start = call?.entry ?? (isWhole ? entry : pc);
  const supplied = imports.find(({ address }) => address === start)?.name;
  const name = labels.functionAt(pc) ?? supplied ?? labels.near(start) ?? hex(start);
  if (!call) return name;
  return Number.isNaN(call.returnAddress) ? `${name} (trap)` : `${name} (ra ${hex(call.returnAddress)})`;
}
