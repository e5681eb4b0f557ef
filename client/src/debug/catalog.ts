import type { Direction, Stride } from '../../../server/src/analysis/debugging';

/** A debugger command as the manifest declares it. Those with an icon are on the debug toolbar, in this order. */
export interface DebugCommand {
  readonly command: string;
  readonly title: string;
  readonly key?: string;
  readonly icon?: string;
}

interface StepCommand extends DebugCommand {
  readonly by: Stride;
  readonly direction: Direction;
}

export const STEP_COMMANDS: readonly StepCommand[] = [
  back('mispredict', 'previousMispredict', 'Previous Mispredict', 'shift+f7', 'mispredict-previous'),
  forth('mispredict', 'nextMispredict', 'Next Mispredict', 'f7', 'mispredict-next'),
  back('branch', 'previousBranch', 'Previous Branch', 'ctrl+shift+f7', 'branch-previous'),
  forth('branch', 'nextBranch', 'Next Branch', 'ctrl+f7', 'branch-next'),
  back('cycle', 'previousCycle', 'Previous Clock Cycle', 'shift+f4', 'cycle-previous'),
  forth('cycle', 'nextCycle', 'Next Clock Cycle', 'f4', 'cycle-next'),
  back('instruction', 'previousInstruction', 'Previous Instruction'),
  forth('instruction', 'nextInstruction', 'Next Instruction'),
  back('over', 'stepBackOver', 'Step Back Over', 'alt+f10'),
  back('in', 'stepBackInto', 'Step Back Into', 'alt+f11'),
  back('out', 'stepBackOut', 'Step Back Out', 'alt+shift+f11'),
];

export const GO_TO_COMMANDS = {
  cycle: { command: 'hunch.goToCycle', title: 'Go to Clock Cycle…', key: 'ctrl+k f4', icon: 'cycle-go' },
  execution: {
    command: 'hunch.goToExecution',
    title: 'Go to Execution of This Branch…',
    key: 'ctrl+k f7',
    icon: 'branch-go',
  },
  position: { command: 'hunch.goToInstruction', title: 'Go to Instruction Count…' },
} satisfies Record<string, DebugCommand>;

export const DEBUG_FILE = { command: 'hunch.debugFile', title: 'Debug This File' } satisfies DebugCommand;

/** The colours of the notes beside the code. */
export const NOTE_COLORS = {
  right: 'hunch.predictionRight',
  wrong: 'hunch.predictionWrong',
  change: 'hunch.predictionChange',
} as const;

function forth(by: Stride, name: string, title: string, key?: string, icon?: string): StepCommand {
  return { command: `hunch.${name}`, title, key, icon, by, direction: 'forward' };
}

function back(...described: Parameters<typeof forth>): StepCommand {
  return { ...forth(...described), direction: 'backward' };
}
