import type { Trigger } from '../timeline/trigger';
import type { Access } from '../timeline/watchpoints';
import { hex } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { fits } from '../../isa/bits';

/** A signed 64-bit integer, a floating-point number or text. */
export type Value = bigint | number | string;

/** Where a value lives: a register, memory, a table entry, or nowhere. It is read afresh each time. */
export interface Place {
  read(): Value;
  /** How it reads best, if not as a plain value. An integer starts with its number. */
  show?(inHex: boolean): string;
  /** Must go through `Timeline.edit`. */
  write?(value: Value): void;
  /** What a data breakpoint on it searches for. */
  watch?(access: Access): Trigger;
  /** Whether its reads can be watched, and not only its changes. */
  readonly watchesReads?: boolean;
  /** Where it is in memory, if it is. */
  readonly address?: number;
  readonly size?: number;
}

export function constant(value: Value): Place {
  return { read: () => value };
}

export function integerOf(value: Value): bigint {
  if (typeof value === 'bigint') return value;
  throw new InputError(`${valueText(value, 64, false)} is not an integer`);
}

export function numberOf(value: Value): number {
  if (typeof value === 'string') throw new InputError(`${JSON.stringify(value)} is not a number`);
  return Number(value);
}

/** The value, if it can be written in `bits` bits, signed or not. */
export function fitted(value: Value, bits: number): bigint {
  const integer = integerOf(value);
  if (fits(integer, bits)) return integer;
  throw new InputError(`${integer} does not fit in ${bits} bits`);
}

/** An address as the engine counts them: unsigned on RV32, signed on RV64. */
export function addressOf(value: Value, xlen: number): number {
  const integer = fitted(value, xlen);
  return Number(xlen === 32 ? BigInt.asUintN(32, integer) : BigInt.asIntN(64, integer));
}

export function isTrue(value: Value): boolean {
  return Boolean(value);
}

/** "-1 (0xffffffff)". A negative number's hex has `bits` bits if it fits in them. */
export function valueText(value: Value, bits: number, inHex: boolean): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number') return floatText(value);
  const digits = hex(BigInt.asUintN(fits(value, bits) ? bits : 64, value));
  return inHex ? `${digits} (${value})` : `${value} (${digits})`;
}

/** Never reads as an integer. A single gets the fewest digits that tell it from its neighbours. */
export function floatText(value: number, single = false): string {
  let shortest = value;
  for (let digits = 9; single && digits > 0; digits--) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) shortest = rounded;
  }
  return Object.is(value, -0) ? '-0.0' : String(shortest).replace(/^-?\d+$/, '$&.0');
}
