import { CSR_BY_NUMBER, CSRS } from '../../isa/csrs';
import type { Xlen } from '../../isa/operands';
import type { Hart } from '../hart';
import { type ControlState, Mode, replaceBits, Status, type TrapRegisters } from './control-state';
import { inhibitCounters, readCounter, writeCounter } from './counters';
import { pendingBits } from './traps';

/** How one CSR behaves. Values are unsigned; a read may give more than XLEN bits. */
export interface CsrBehaviour {
  read(hart: Hart): bigint;
  write(hart: Hart, value: bigint): void;
}

/** Undefined if this hart has no such CSR. Who may use it is for the caller to check. */
export function findCsr(number: number, xlen: Xlen): CsrBehaviour | undefined {
  const csr = CSR_BY_NUMBER.get(number);
  return csr && (csr.xlen ?? xlen) === xlen ? BEHAVIOURS.get(number) : undefined;
}

/** The number of the counter that a CSR shows all or half of, if it does. */
export function counterOf(number: number): number | undefined {
  const first = number & ~0x9f;
  return first === 0xb00 || first === 0xc00 ? number & 0x1f : undefined;
}

const SSTATUS = Status.Sie | Status.Spie | Status.Spp | Status.Fs | Status.Sum | Status.Mxr;
const MSTATUS =
  SSTATUS | Status.Mie | Status.Mpie | Status.Mpp | Status.Mprv | Status.Tvm | Status.Tw | Status.Tsr;
const SUPERVISOR_INTERRUPTS = 0x222;
const SUPERVISOR_SOFTWARE = 0x002;
const ALL_INTERRUPTS = 0xaaa;
const DELEGABLE_EXCEPTIONS = 0xb3ff;
const EXTENSIONS = [...'ABCDFIMSU'].reduce((bits, letter) => bits | (1 << (letter.charCodeAt(0) - 65)), 0);
const SV39 = 8n;
const ZERO: CsrBehaviour = { read: () => 0n, write: () => undefined };

const NAMED: Record<string, CsrBehaviour> = {
  fflags: narrow(
    (hart) => hart.fflags,
    (hart, value) => hart.setFcsr(hart.frm, value),
  ),
  frm: narrow(
    (hart) => hart.frm,
    (hart, value) => hart.setFcsr(value, hart.fflags),
  ),
  fcsr: narrow(
    (hart) => (hart.frm << 5) | hart.fflags,
    (hart, value) => hart.setFcsr(value >> 5, value),
  ),
  misa: { ...ZERO, read: ({ xlen }) => (BigInt(xlen / 32) << BigInt(xlen - 2)) | BigInt(EXTENSIONS) },
  mstatus: status(MSTATUS, 0xan << 32n),
  sstatus: status(SSTATUS, 0x2n << 32n),
  ustatus: field('ustatus', 0x11),
  medeleg: field('medeleg', DELEGABLE_EXCEPTIONS),
  mideleg: field('mideleg', SUPERVISOR_INTERRUPTS),
  mcounteren: field('mcounteren', -1),
  scounteren: field('scounteren', -1),
  mcountinhibit: narrow(({ control }) => control.mcountinhibit, inhibitCounters),
  mie: field('ie', ALL_INTERRUPTS),
  mip: { ...field('ip', SUPERVISOR_INTERRUPTS), read: (hart) => BigInt(pendingBits(hart)) },
  sie: delegated('ie', SUPERVISOR_INTERRUPTS),
  sip: delegated('ip', SUPERVISOR_SOFTWARE),
  satp: {
    read: ({ control }) => control.satp,
    write({ control, xlen, mmu }, value) {
      if (xlen === 32 || value >> 60n === 0n || value >> 60n === SV39) control.satp = value;
      mmu.updateRegimes();
    },
  },
  ...trapRegisters('m', Mode.Machine),
  ...trapRegisters('s', Mode.Supervisor),
  ...trapRegisters('u', Mode.User),
};

const BEHAVIOURS = new Map(CSRS.map(({ name, number }) => [number, NAMED[name] ?? byPattern(name, number)]));

function byPattern(name: string, number: number): CsrBehaviour | undefined {
  const counter = counterOf(number);
  if (counter !== undefined) return counterPart(counter, number & 0x80 ? 32n : 0n);
  if (name.startsWith('pmpaddr')) return inert(number, (1n << 54n) - 1n);
  if (name.startsWith('pmpcfg')) return inert(number, 0x9f9f9f9f9f9f9f9fn);
  if (name === 'uie' || name === 'uip') return inert(number, 0x111n);
  // There is no debug mode. The rest are identities, triggers and features that may all be zero.
  return name.startsWith('d') ? undefined : ZERO;
}

/** A CSR of at most 32 bits. */
function narrow(read: (hart: Hart) => number, write: (hart: Hart, value: number) => void): CsrBehaviour {
  return {
    read: (hart) => BigInt(read(hart) >>> 0),
    write: (hart, value) => write(hart, Number(BigInt.asIntN(32, value))),
  };
}

type NumberField = {
  [K in keyof ControlState]: number extends ControlState[K] ? K : never;
}[keyof ControlState];

function field(name: Exclude<NumberField, 'mode'>, writable: number): CsrBehaviour {
  return narrow(
    ({ control }) => control[name],
    ({ control }, value) => (control[name] = value & writable),
  );
}

/** Supervisor mode's view of `mie` or `mip`. */
function delegated(name: 'ie' | 'ip', writable: number): CsrBehaviour {
  return narrow(
    ({ control }) => control[name] & control.mideleg,
    ({ control }, value) => (control[name] = replaceBits(control[name], writable & control.mideleg, value)),
  );
}

/** `widths` holds the fields that say that the lower modes have 64 bits too. */
function status(visible: number, widths: bigint): CsrBehaviour {
  return {
    read({ control, xlen }) {
      const isDirty = (control.status & Status.Fs) === Status.Fs;
      return BigInt(control.status & visible) | widths | (BigInt(isDirty) << BigInt(xlen - 1));
    },
    write({ control, mmu }, value) {
      const bits = Number(BigInt.asIntN(32, value));
      const namesNoMode = (bits & Status.Mpp) >> 11 === 2;
      control.status = replaceBits(control.status, namesNoMode ? visible & ~Status.Mpp : visible, bits);
      mmu.updateRegimes();
    },
  };
}

function trapRegisters(prefix: string, mode: Mode): Record<string, CsrBehaviour> {
  const masks: TrapRegisters = { tvec: ~2n, scratch: -1n, epc: ~1n, cause: -1n, tval: -1n };
  return Object.fromEntries(
    (Object.keys(masks) as (keyof TrapRegisters)[]).map((name): [string, CsrBehaviour] => [
      prefix + name,
      {
        read: ({ control }) => control.traps[mode][name],
        write: ({ control }, value) => (control.traps[mode][name] = value & masks[name]),
      },
    ]),
  );
}

function counterPart(counter: number, shift: bigint): CsrBehaviour {
  return {
    read: (hart) => readCounter(hart, counter) >> shift,
    write(hart, value) {
      const mask = BigInt.asUintN(hart.xlen, -1n) << shift;
      writeCounter(hart, counter, (readCounter(hart, counter) & ~mask) | (value << shift));
    },
  };
}

function inert(number: number, writable: bigint): CsrBehaviour {
  return {
    read: ({ control }) => control.inert.get(number) ?? 0n,
    write: ({ control }, value) => control.inert.set(number, value & writable),
  };
}
