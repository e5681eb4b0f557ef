import { Kind, type Direction, type Stride } from '../analysis/debugging';
import { grouped } from '../base/numbers';
import { InputError } from '../base/problem';
import { codeOn } from './breakpoints/lines';
import type { Debuggee } from './debuggee';
import { referenced } from './memory-views';
import type { CustomRequests } from './protocol';
import type { Session } from './session';

/** A step for which the protocol has no request. */
export function stepBy(session: Session, stride: Stride, direction: Direction): void {
  session.execution.step(stride, direction);
  session.announceMove();
}

export function goTo(session: Session, goal: CustomRequests['hunch/goTo']): void {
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
        ? branchAmong(debuggee, [referenced(String(goal.pc), names.xlen)], `at ${goal.pc}`)
        : branchOn(debuggee, client.sources.path(goal.file), goal.line);
    execution.goTo(navigator.goToExecution(pc, times), `execution ${grouped(times)} of that branch`);
  }
  session.announceMove();
}

function count(value: number, name: string, least: number): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new InputError(`${name} must be a whole number from ${least}`);
}

function branchOn(debuggee: Debuggee, path: string, line: number): number {
  const code = codeOn(debuggee.job, path, count(line, 'line', 1));
  const addresses: number[] = [];
  for (const { address, size } of code.line === line ? code.rows : []) {
    for (let pc = address; pc < address + size; pc += debuggee.simulation.instructionAt(pc).length)
      addresses.push(pc);
  }
  return branchAmong(debuggee, addresses, `on line ${line}`);
}

function branchAmong(debuggee: Debuggee, addresses: readonly number[], where: string): number {
  const pc = addresses.find((address) => debuggee.simulation.instructionAt(address).kind !== Kind.None);
  if (pc === undefined) throw new InputError(`there is no branch or jump ${where}`);
  return pc;
}
