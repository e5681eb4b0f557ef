import type { DebugProtocol } from '@vscode/debugprotocol';
import { STRIDES } from '../../analysis/timeline/navigator';
import { grouped } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { describeInstruction } from '../../machine/describe';
import { Kind, type SiteRow } from '../../machine/sites';
import { bitsAt } from '../../pipelines/flights';
import { codeOn } from '../breakpoints/lines';
import type { Debuggee } from '../debuggee';
import { THREAD } from '../execution';
import { referenced } from '../memory-views';
import type { CustomRequests } from '../protocol';
import type { Session } from '../session';
import type { Handlers } from './handlers';

interface StepArguments {
  readonly granularity?: DebugProtocol.SteppingGranularity;
}

export const MOVING: Handlers = {
  continue({ execution }) {
    execution.continue('forward');
    return { allThreadsContinued: true };
  },

  reverseContinue: ({ execution }) => execution.continue('backward'),

  next: ({ execution }, { granularity }: StepArguments) =>
    execution.step(granularity === 'instruction' ? 'instruction' : 'over', 'forward'),

  stepIn: ({ execution }, { granularity }: StepArguments) =>
    execution.step(granularity === 'instruction' ? 'instruction' : 'in', 'forward'),

  stepOut: ({ execution }) => execution.step('out', 'forward'),

  stepBack: ({ execution }, { granularity }: StepArguments) =>
    granularity === 'instruction' ? execution.step('instruction', 'backward') : execution.stepBack(),

  pause: ({ execution }) => execution.pause(),

  'hunch/step'(session, { by, direction = 'forward' }: CustomRequests['hunch/step']) {
    if (!STRIDES.includes(by)) throw new InputError(`by must be one of ${STRIDES.join(', ')}`);
    if (direction !== 'forward' && direction !== 'backward') {
      throw new InputError('direction must be forward or backward');
    }
    session.execution.step(by, direction);
    announce(session);
  },

  'hunch/goTo'(session, goal: CustomRequests['hunch/goTo']) {
    const { execution, debuggee, client } = session;
    const { navigator, names } = debuggee;
    if ('position' in goal) {
      const position = count(goal.position, 'position', 0);
      execution.goTo(navigator.goToPosition(position), `instruction ${grouped(position)}`);
    } else if ('cycle' in goal) {
      const cycle = count(goal.cycle, 'cycle', 0);
      execution.goTo(navigator.goToCycle(cycle), `cycle ${grouped(cycle)}`);
    } else {
      const times = count(goal.execution, 'execution', 1);
      const pc =
        'pc' in goal
          ? branchAmong(debuggee, [referenced(goal.pc, names.xlen)], `at ${goal.pc}`)
          : branchOn(debuggee, client.sources.path(goal.file), goal.line);
      execution.goTo(navigator.goToExecution(pc, times), `execution ${grouped(times)} of that branch`);
    }
    announce(session);
  },
};

/** A client cannot know that a custom request sets the program going. */
function announce({ client }: Session): void {
  client.send('continued', { threadId: THREAD.id, allThreadsContinued: true });
}

function count(value: number, name: string, least: number): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new InputError(`${name} must be a whole number from ${least}`);
}

function branchOn(debuggee: Debuggee, path: string, line: number): number {
  const code = codeOn(debuggee.job, path, count(line, 'line', 1));
  const addresses: number[] = [];
  for (const { address, size } of code.line === line ? code.rows : []) {
    for (let pc = address; pc < address + size; pc += instructionAt(debuggee, pc).length) addresses.push(pc);
  }
  return branchAmong(debuggee, addresses, `on line ${line}`);
}

function branchAmong(debuggee: Debuggee, addresses: readonly number[], where: string): number {
  const pc = addresses.find((address) => instructionAt(debuggee, address).kind !== Kind.None);
  if (pc === undefined) throw new InputError(`there is no branch or jump ${where}`);
  return pc;
}

function instructionAt({ simulation: { machine } }: Debuggee, pc: number): SiteRow {
  return describeInstruction(bitsAt(machine.code, pc), pc, machine.hart.xlen);
}
