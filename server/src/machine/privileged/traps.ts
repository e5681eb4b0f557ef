import type { Hart } from '../hart';
import { Cause, Trap } from '../signals';
import { causeName } from './cause-names';
import { untilTimer } from './clint';
import { Interrupt, Mode, replaceBits, Status } from './control-state';

/** Highest priority first. */
const INTERRUPTS = [
  Interrupt.MachineExternal,
  Interrupt.MachineSoftware,
  Interrupt.MachineTimer,
  Interrupt.SupervisorExternal,
  Interrupt.SupervisorSoftware,
  Interrupt.SupervisorTimer,
];

/** The mode whose handler takes a trap, or undefined if the program has installed none. */
export function handlerMode({ control }: Hart, cause: number, interrupt = false): Mode | undefined {
  const delegated = ((interrupt ? control.mideleg : control.medeleg) >> cause) & 1;
  const mode = delegated && control.mode !== Mode.Machine ? Mode.Supervisor : Mode.Machine;
  if (control.traps[mode].tvec !== 0n) return mode;
  // As in RARS, whose environment calls never go to the user's handler.
  const isCall = cause >= Cause.EnvironmentCall && cause < Cause.FetchPage;
  const userHandles = control.ustatus & 1 && control.traps[Mode.User].tvec !== 0n && !interrupt && !isCall;
  return userHandles ? Mode.User : undefined;
}

export function handlerAddress(hart: Hart, mode: Mode, trap: Trap): number {
  const { tvec } = hart.control.traps[mode];
  const address = hart.toAddress(tvec);
  return hart.wrap(address - (address & 3) + (trap.interrupt && address & 1 ? 4 * trap.cause : 0));
}

export function enterHandler(hart: Hart, mode: Mode, trap: Trap, handler: number): void {
  const { control, xlen } = hart;
  const registers = control.traps[mode];
  registers.epc = hart.unsigned(hart.exactPc);
  registers.cause = trap.interrupt ? BigInt(trap.cause) | (1n << BigInt(xlen - 1)) : BigInt(trap.cause);
  registers.tval = hart.unsigned(trap.value);
  if (mode === Mode.User) {
    control.ustatus = pushEnable(control.ustatus, mode);
  } else {
    control.status = pushEnable(control.status, mode);
    control.setPreviousMode(mode, control.mode);
    control.mode = mode;
  }
  hart.pc = handler;
  hart.reservation = undefined;
  hart.mmu.updateRegimes();
}

/** Does what `mret`, `sret` or `uret` does, and gives the address to go on at. */
export function leaveHandler(hart: Hart, mode: Mode): bigint {
  const { control } = hart;
  if (mode === Mode.User) {
    control.ustatus = popEnable(control.ustatus, mode);
  } else {
    control.status = popEnable(control.status, mode);
    control.mode = control.previousMode(mode);
    control.setPreviousMode(mode, Mode.User);
    if (control.mode !== Mode.Machine) control.status &= ~Status.Mprv;
  }
  hart.reservation = undefined;
  hart.mmu.updateRegimes();
  return control.traps[mode].epc;
}

/** The bits of `mip`. */
export function pendingBits(hart: Hart): number {
  const { ip, msip } = hart.control;
  return (
    ip |
    (Number(msip) << Interrupt.MachineSoftware) |
    (Number(untilTimer(hart) <= 0) << Interrupt.MachineTimer)
  );
}

/** The interrupt to take before the next instruction, if any. */
export function dueInterrupt(hart: Hart): Trap | undefined {
  const { mode, status, ie, mideleg } = hart.control;
  const enabledIn = (handler: Mode): boolean =>
    mode < handler || (mode === handler && (status & (1 << mode)) !== 0);
  const pending = pendingBits(hart) & ie;
  const due =
    (enabledIn(Mode.Machine) ? pending & ~mideleg : 0) ||
    (enabledIn(Mode.Supervisor) ? pending & mideleg : 0);
  if (due === 0) return undefined;
  const cause = INTERRUPTS.find((bit) => due & (1 << bit))!;
  const name = causeName({ cause, interrupt: true });
  return new Trap(cause, 0n, `a ${name} came, but no trap handler is installed`, true);
}

function pushEnable(status: number, mode: Mode): number {
  return replaceBits(status, 0x11 << mode, (status & (1 << mode)) << 4);
}

function popEnable(status: number, mode: Mode): number {
  return replaceBits(status, 1 << mode, status >> 4) | (0x10 << mode);
}
