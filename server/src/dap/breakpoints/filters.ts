import type { DebugProtocol } from '@vscode/debugprotocol';
import { CAUSES } from '../../analysis/session';
import {
  ON_TRAP,
  onEbreak,
  onMispredict,
  eventText,
  causeName,
  withConditions,
  type Hit,
  type Trigger,
} from '../../analysis/debugging';
import { InputError } from '../../base/problem';
import type { Debuggee } from '../debuggee';
import type { StopReason } from '../stops';

export const EXIT_FILTER = 'exit';

export const FILTERS: DebugProtocol.ExceptionBreakpointsFilter[] = [
  {
    filter: 'mispredict',
    label: 'Mispredicts',
    description: 'Stop just before each mispredicted branch or jump.',
    supportsCondition: true,
    conditionDescription: 'Causes, such as aliasing or loop-exit, or an expression: cause == cold && t0 > 3',
  },
  {
    filter: 'trap',
    label: 'Traps',
    description: 'Stop just before each exception or interrupt that the program handles. Faults always stop.',
    supportsCondition: true,
    conditionDescription: 'An expression, such as cause == 2 && !interrupt',
  },
  {
    filter: 'ebreak',
    label: 'ebreak',
    description: 'Stop at each ebreak that the program would pass over, as RARS and Venus do.',
    default: true,
  },
  {
    filter: EXIT_FILTER,
    label: 'Program exit',
    description: 'Stop when the program exits, so that you can step back from its end.',
  },
];

const CAUSE_NAMES = Object.keys(CAUSES);
/** A cause's name, quoted or not, perhaps compared with `cause`. */
const CAUSE_TEST = new RegExp(
  `(?:\\bcause\\s*(!=|={1,3}|:)\\s*)?(["']?)(?<![\\w.$])(${CAUSE_NAMES.join('|')})(?![\\w.$[])\\2`,
  'g',
);

export function filterTriggers({ simulation, names }: Debuggee, filter: string, condition = ''): Trigger[] {
  switch (filter) {
    case 'mispredict': {
      const conditions = { condition: spellOutCauses(condition) };
      return [withConditions(onMispredict(simulation), conditions, names, ['cause', 'kind', 'taken'])];
    }
    case 'trap':
      return [withConditions(ON_TRAP, { condition }, names, ['cause', 'interrupt'])];
    case 'ebreak':
      return [onEbreak(simulation)];
    case EXIT_FILTER:
      return [];
    default:
      throw new InputError(`there is no filter '${filter}'`);
  }
}

export function filterStop(debuggee: Debuggee, filter: string, { facts }: Hit): StopReason {
  if (filter === 'ebreak') return { reason: 'breakpoint', description: 'Paused on ebreak' };
  const { upcoming } = debuggee.moment;
  const text =
    filter === 'trap'
      ? causeName({ cause: Number(facts.cause), interrupt: Boolean(facts.interrupt) })
      : upcoming && eventText(upcoming);
  return { reason: 'exception', exception: filter, description: `Paused before a ${filter}`, text };
}

/** Turns `cold, loop-exit` or `cause != data` into an ordinary expression. */
function spellOutCauses(condition: string): string {
  if (/\bcause\b/.test(condition.replace(CAUSE_TEST, ''))) {
    throw new InputError(`compare cause with one of ${CAUSE_NAMES.join(', ')}`);
  }
  return condition
    .replace(
      CAUSE_TEST,
      (_, operator, _quote, name) => `(cause ${operator === '!=' ? '!=' : '=='} "${name}")`,
    )
    .replace(/\)\s*,/g, ') ||');
}
