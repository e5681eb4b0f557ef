import type { DebugProtocol } from '@vscode/debugprotocol';
import { STRIDES } from '../../analysis/debugging';
import { InputError } from '../../base/problem';
import { goTo, stepBy } from '../moves';
import type { CustomRequests } from '../protocol';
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
    execution.step(granularity === 'instruction' ? 'overInstruction' : 'over', 'forward'),

  stepIn: ({ execution }, { granularity }: StepArguments) =>
    execution.step(granularity === 'instruction' ? 'instruction' : 'in', 'forward'),

  stepOut: ({ execution }) => execution.step('out', 'forward'),

  stepBack: ({ execution }, { granularity }: StepArguments) =>
    execution.stepBack(granularity === 'instruction' ? 'instruction' : 'in'),

  pause: ({ execution }) => execution.pause(),

  'hunch/step'(session, { by, direction = 'forward' }: CustomRequests['hunch/step']) {
    if (!STRIDES.includes(by)) throw new InputError(`by must be one of ${STRIDES.join(', ')}`);
    if (direction !== 'forward' && direction !== 'backward') {
      throw new InputError('direction must be forward or backward');
    }
    stepBy(session, by, direction);
  },

  'hunch/goTo': goTo,
};
