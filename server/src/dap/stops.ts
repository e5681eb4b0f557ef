import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Arrival } from '../analysis/debugging';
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
  /** What reaching its goal is called, if not a step. */
  readonly reason?: string;
  /** What it looks for, to say that there was none. Such a move stops at the exit, and the session goes on. */
  readonly sought?: string;
}

export function explainStop(
  debuggee: Debuggee,
  breakpoints: Breakpoints,
  move: Move,
  arrival: Arrival,
): StopReason {
  const { failure, simulation, timeline } = debuggee;
  const { stop } = simulation.machine;
  if (failure) {
    return {
      reason: 'exception',
      exception: 'fault',
      description: 'Paused on a fault',
      text: failure.message,
    };
  }
  if (arrival.reached) return { reason: move.reason ?? 'step' };
  if (arrival.hits.length > 0) return breakpoints.explain(arrival.hits);
  const missing = move.sought && `There is no ${move.sought}.`;
  if (stop?.reason === 'exit') {
    return { reason: 'step', description: `Exited with status ${stop.exitCode}`, text: missing };
  }
  if (timeline.step === 0) return { reason: 'entry', description: 'Paused at the start', text: missing };
  return { reason: 'pause', description: 'Paused, waiting for input' };
}
