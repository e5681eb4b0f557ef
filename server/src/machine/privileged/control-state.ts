import type { Xlen } from '../../isa/operands';

export const enum Mode {
  User = 0,
  Supervisor = 1,
  Machine = 3,
}

export const MODE_NAMES = { 0: 'user', 1: 'supervisor', 3: 'machine' } as const;

/** Fields of `mstatus`. A mode's interrupt enable is bit `mode`, and its previous value is 4 bits up. */
export const enum Status {
  Sie = 1 << 1,
  Mie = 1 << 3,
  Spie = 1 << 5,
  Mpie = 1 << 7,
  Spp = 1 << 8,
  Mpp = 3 << 11,
  FsInitial = 1 << 13,
  /** All set when dirty, all clear when floating point is off. */
  Fs = 3 << 13,
  Mprv = 1 << 17,
  Sum = 1 << 18,
  Mxr = 1 << 19,
  Tvm = 1 << 20,
  Tw = 1 << 21,
  Tsr = 1 << 22,
}

/** Bit numbers in `mip` and `mie`. */
export const enum Interrupt {
  SupervisorSoftware = 1,
  MachineSoftware = 3,
  SupervisorTimer = 5,
  MachineTimer = 7,
  SupervisorExternal = 9,
  MachineExternal = 11,
}

/** The CSRs that each mode has for handling traps. Values are unsigned. */
export class TrapRegisters {
  tvec = 0n;
  scratch = 0n;
  epc = 0n;
  cause = 0n;
  tval = 0n;
}

/** The privilege mode and what the CSRs hold, as plain fields. */
export class ControlState {
  mode = Mode.Machine;
  /** Floating point starts on, so that user programs need no set-up. */
  status: number = Status.FsInitial;
  /** RARS's own register, apart from `mstatus` so that a kernel never sees its bits. */
  ustatus = 0;
  ie = 0;
  /** The pending bits that software sets. */
  ip = 0;
  medeleg = 0;
  mideleg = 0;
  mcounteren = -1;
  scounteren = -1;
  satp = 0n;
  readonly traps = { 0: new TrapRegisters(), 1: new TrapRegisters(), 3: new TrapRegisters() };
  /** By CSR number: what was added to each counter by writes, or its whole value while it is stopped. */
  readonly counterOffsets = new Map<number, bigint>();
  mcountinhibit = 0;
  /** By CSR number: those that only keep what is written. */
  readonly inert = new Map<number, bigint>();

  /** The timer is `instret + timeOffset`. */
  timeOffset = 0n;
  mtimecmp = 0n;
  msip = false;

  constructor(readonly xlen: Xlen) {}

  /** The mode that a return from this mode's handler goes to. */
  previousMode(handler: Mode.Machine | Mode.Supervisor): Mode {
    return handler === Mode.Machine ? (this.status >> 11) & 3 : (this.status >> 8) & 1;
  }

  setPreviousMode(handler: Mode.Machine | Mode.Supervisor, mode: Mode): void {
    if (handler === Mode.Machine) this.status = replaceBits(this.status, Status.Mpp, mode << 11);
    else this.status = replaceBits(this.status, Status.Spp, mode << 8);
  }
}

export function replaceBits(old: number, mask: number, bits: number): number {
  return (old & ~mask) | (bits & mask);
}
