import type { Decoded } from '../../isa/decode';
import { illegal } from '../faults';
import type { Hart } from '../hart';
import { setTime } from '../privileged/clint';
import { Interrupt, Mode, Status } from '../privileged/control-state';
import { handlerMode, leaveHandler, pendingBits } from '../privileged/traps';
import { Cause, obey, Trap } from '../signals';
import { jumpTo } from './control';
import type { Execute } from './execute';

/** The `ecall` of a supplied C function, which no trap handler sees. */
export const callEnvironment: Execute = (hart) => {
  if (hart.environment.readsCounters(hart)) hart.startBatch();
  obey(hart, hart.environment.call(hart));
};

/** Stores reach fetch and address translation at once, so fences have nothing to do. */
const nothing: Execute = () => undefined;

export const SYSTEM: Partial<Record<string, Execute>> = {
  fence: nothing,
  'fence.tso': nothing,
  'fence.i': nothing,
  'sfence.vma': (hart, instruction) => requireMode(hart, instruction, Mode.Supervisor, Status.Tvm),
  mret: trapReturn(Mode.Machine),
  sret: trapReturn(Mode.Supervisor, Status.Tsr),
  uret: trapReturn(Mode.User),

  ecall(hart, instruction) {
    const cause = Cause.EnvironmentCall + hart.control.mode;
    if (handlerMode(hart, cause) !== undefined) return new Trap(cause, 0n, 'ecall');
    return callEnvironment(hart, instruction);
  },

  ebreak(hart) {
    const answer = hart.environment.breakpoint(hart, handlerMode(hart, Cause.Breakpoint) !== undefined);
    if (answer === 'trap')
      return new Trap(Cause.Breakpoint, BigInt(hart.pc), 'the program reached an ebreak');
    return obey(hart, answer);
  },

  /** Only the timer can end a wait, so time jumps to it. If it is off, the wait ends at once. */
  wfi(hart, instruction) {
    requireMode(hart, instruction, Mode.Supervisor, Status.Tw);
    const { ie, mtimecmp } = hart.control;
    if (ie & (1 << Interrupt.MachineTimer) && !(ie & pendingBits(hart))) setTime(hart, mtimecmp - 1n);
  },
};

function trapReturn(mode: Mode, trappedBy = 0): Execute {
  return (hart, instruction) => {
    requireMode(hart, instruction, mode, trappedBy);
    jumpTo(hart, leaveHandler(hart, mode));
    hart.retries.returned(mode);
  };
}

/** `trappedBy` is the bit of `mstatus` that keeps the instruction for machine mode. */
function requireMode(hart: Hart, instruction: Decoded, least: Mode, trappedBy: number): void {
  const { mode, status } = hart.control;
  if (mode < (status & trappedBy ? Mode.Machine : least)) {
    throw illegal(instruction, `${hart.privilege} mode may not use it`);
  }
}
