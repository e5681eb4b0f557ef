import type { Simulation } from '../run/simulation';
import { EVERY_STEP } from '../timeline/triggers';
import { onChange, onRegister } from '../timeline/watchpoints';
import { hex } from '../../base/numbers';
import { InputError } from '../../base/problem';
import type { Csr } from '../../isa/csrs';
import { NAN_BOX, RA, type Register, TP } from '../../isa/registers';
import { FLOAT_REGISTERS } from '../../machine/sites';
import type { Labels } from '../../program/labels';
import { addressOf, fitted, floatText, numberOf, valueText, type Place } from './value';

export const FLOAT_VIEWS = ['single', 'double', 'bits'] as const;
export type FloatView = (typeof FLOAT_VIEWS)[number];

/** ra, sp, gp and tp hold addresses, which read best in hex. */
const LAST_POINTER = TP;
const scratch = new DataView(new ArrayBuffer(8));

export function integerRegister(
  { machine: { hart } }: Simulation,
  labels: Labels,
  { number }: Register,
): Place {
  const read = (): bigint => hart.getX(number);
  if (number === 0) return { read };
  return {
    read,
    show: (inHex) =>
      number === RA
        ? labels.describe(hart.getAddress(RA))
        : valueText(read(), hart.xlen, inHex || number <= LAST_POINTER),
    write: (value) => hart.setX(number, fitted(value, hart.xlen)),
    watch: (access) => onRegister(number, access, read),
    watchesReads: true,
  };
}

/** With no view, a NaN-boxed register is a single and any other a double. */
export function floatRegister(
  { machine: { hart } }: Simulation,
  { number }: Register,
  view?: FloatView,
): Place {
  const bits = (): bigint => hart.getF(number);
  const current = (): FloatView => view ?? ((bits() & NAN_BOX) === NAN_BOX ? 'single' : 'double');
  const float = (): number => {
    scratch.setBigUint64(0, bits(), true);
    return current() === 'single' ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
  };
  return {
    read: () => (view === 'bits' ? BigInt.asIntN(64, bits()) : float()),
    show: () => (view === 'bits' ? hex(bits(), 16) : floatText(float(), current() === 'single')),
    write(value) {
      scratch.setBigUint64(0, view === 'bits' ? BigInt.asUintN(64, fitted(value, 64)) : NAN_BOX, true);
      if (current() === 'single') scratch.setFloat32(0, numberOf(value), true);
      if (current() === 'double') scratch.setFloat64(0, numberOf(value), true);
      hart.setF(number, scratch.getBigUint64(0, true));
    },
    watch: (access) => onRegister(FLOAT_REGISTERS + number, access, bits),
    watchesReads: true,
  };
}

export function programCounter({ machine: { hart } }: Simulation, labels: Labels): Place {
  return {
    read: () => BigInt(hart.pc),
    show: () => labels.describe(hart.pc),
    write(value) {
      const address = addressOf(value, hart.xlen);
      if (address % 2 !== 0) throw new InputError('the pc must be even');
      hart.pc = address;
    },
  };
}

/** Undefined if this machine has no such CSR. */
export function controlRegister({ machine: { hart } }: Simulation, { number }: Csr): Place | undefined {
  if (hart.getCsr(number) === undefined) return undefined;
  const { xlen } = hart;
  const read = (): bigint => BigInt.asIntN(64, hart.getCsr(number) ?? 0n);
  const isCounter = number >> 8 === 0xb || number >> 8 === 0xc;
  const isReadOnly = number >> 10 === 3;
  return {
    read,
    show: (inHex) => valueText(read(), xlen, inHex || !isCounter),
    write: isReadOnly ? undefined : (value) => hart.setCsr(number, fitted(value, xlen)),
    watch: () => onChange(EVERY_STEP.scan, read),
  };
}
