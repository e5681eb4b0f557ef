import type { Program } from '../program/program';
import { holds } from '../base/extent';
import { hex } from '../base/numbers';
import { SP } from '../isa/registers';
import type { Hart } from './hart';
import type { Stop } from './stop';
import { handlerMode } from './privileged/traps';
import { Cause, type Trap } from './signals';
import { Kind, type Sites, Unit } from './sites';

const FETCH_CAUSES = [Cause.FetchAccess, Cause.FetchPage, Cause.IllegalInstruction];
/** How far from sp an access may be and still be taken for one to the stack. */
const FRAME_REACH = 2048n;

/** The fault for a trap that no handler takes. Outside the code it blames the instruction that led there. */
export function unhandledTrap(trap: Trap, hart: Hart, program: Program, sites: Sites): Stop {
  const { pc, previousPc } = hart;
  const isInCode = program.sections.some((section) => section.executable && holds(section, pc));
  const isLost = !trap.interrupt && FETCH_CAUSES.includes(trap.cause) && !isInCode && sites.find(pc) < 0;
  if (!isLost || previousPc === undefined)
    return { reason: 'fault', pc, message: trap.message + stackHint(trap, hart) };

  const site = sites.find(previousPc);
  const where = hex(hart.exactPc, 8);
  const there =
    trap.cause === Cause.FetchPage ? 'which the page tables do not let it run' : 'where there is no code';
  let message = `jumped to ${where}, ${there}`;
  if (sites.kind[site] === Kind.Return) {
    message = `returned to ${where}, ${there}; was the return address set, and kept across calls?`;
  } else if (pc === previousPc + sites.length[site] && sites.unit[site] !== Unit.TrapReturn) {
    message = `ran past the end of the code to ${where}; is an exit call or a ret missing?`;
  }
  return { reason: 'fault', pc: previousPc, message };
}

/** A program that runs off its end may have an exit call, which its own handler took. */
export function withHandlerHint(stop: Stop, hart: Hart): Stop {
  if (stop.reason !== 'fault' || handlerMode(hart, Cause.EnvironmentCall + hart.control.mode) === undefined)
    return stop;
  return { ...stop, message: `${stop.message}; set mtvec to 0 first, or ecall goes to the trap handler` };
}

function stackHint({ cause, value, interrupt }: Trap, hart: Hart): string {
  if (interrupt || (cause !== Cause.LoadAccess && cause !== Cause.StoreAccess)) return '';
  const distance = BigInt.asIntN(hart.xlen, value - hart.getX(SP));
  const isNearSp = distance >= -FRAME_REACH && distance <= FRAME_REACH;
  return isNearSp ? '; sp points there, so the stack has overflowed or sp is wrong' : '';
}
