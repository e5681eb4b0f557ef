import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Call } from '../analysis/timeline/call-stack';
import { locate } from '../assembler/program';
import { hex } from '../base/numbers';
import type { Debuggee } from './debuggee';
import type { Sources } from './sources';

/** The innermost frame is at the pc, and each other one at its call. A frame's name says where it returns to. */
export function stackTrace(
  debuggee: Debuggee,
  sources: Sources,
  { startFrame = 0, levels }: DebugProtocol.StackTraceArguments,
): DebugProtocol.StackTraceResponse['body'] {
  const { job, navigator, simulation } = debuggee;
  const calls = navigator.calls.frames();
  const pcs = [simulation.machine.hart.pc, ...calls.map(({ from }) => from)];
  const stackFrames = pcs.slice(startFrame, levels ? startFrame + levels : undefined).map((pc, i) => {
    const level = startFrame + i;
    const span = locate(job.program, pc);
    return {
      id: level + 1,
      name: frameName(debuggee, pc, calls.at(level)),
      instructionPointerReference: hex(pc),
      ...(span ? sources.location(span, job) : { line: 0, column: 0 }),
    };
  });
  return { stackFrames, totalFrames: pcs.length };
}

function frameName({ job, labels, navigator }: Debuggee, pc: number, call: Call | undefined): string {
  const { imports, entry } = job.program;
  const isOutermost = !call && navigator.calls.depth === navigator.calls.frames().length;
  const start = call?.entry ?? (isOutermost ? entry : pc);
  const supplied = imports.find(({ address }) => address === start)?.name;
  const name = labels.functionAt(pc) ?? supplied ?? labels.near(start) ?? hex(start);
  if (!call) return name;
  return Number.isNaN(call.returnAddress)
    ? `${name} (trap)`
    : `${name} (returns to ${hex(call.returnAddress)})`;
}
