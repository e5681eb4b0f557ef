import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Arrival, Direction } from '../analysis/timeline/navigator';
import { stopProblem } from '../analysis/run-problems';
import type { Breakpoints } from './breakpoints/breakpoints';
import type { Debuggee } from './debuggee';

/** Why the program is stopped. An exception has a name, and says in `text` what happened. */
export type StopReason = Pick<
  DebugProtocol.StoppedEvent['body'],
  'reason' | 'description' | 'text' | 'hitBreakpointIds'
> & {
  readonly exception?: string;
  /** At a breakpoint in a macro's body, which then gets a frame above the macro's use. */
  readonly inMacro?: boolean;
};

/** A way of moving, as far as it decides what the stop is called. */
export interface Move {
  readonly direction: Direction;
  /** What it looks for, to say that there was none. Such a move stops at the exit, and the session goes on. */
  readonly sought?: string;
}

export function explainStop(
  debuggee: Debuggee,
  breakpoints: Breakpoints,
  move: Move,
  arrival: Arrival,
): StopReason {
  const { job, simulation, timeline } = debuggee;
  const { stop, hart } = simulation.machine;
  if (stop?.reason === 'fault') {
    const text = stopProblem(job, stop, hart).message;
    return { reason: 'exception', exception: 'fault', description: 'Paused on a fault', text };
  }
  if (arrival.reached) return { reason: 'step' };
  if (arrival.hits.length > 0) return breakpoints.explain(arrival.hits);
  const missing = move.sought && `There is no ${move.sought}.`;
  if (stop?.reason === 'exit') {
    return { reason: 'step', description: `Exited with status ${stop.exitCode}`, text: missing };
  }
  if (timeline.step === 0) return { reason: 'entry', description: 'Paused at the start', text: missing };
  return { reason: 'pause', description: 'Paused, waiting for input' };
}
