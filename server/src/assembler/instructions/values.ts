import { nearest } from '../../base/nearest';
import { CSR_BY_NAME } from '../../isa/csrs';
import { type Operand, operandFits, operandProblem, OPERANDS, type Xlen } from '../../isa/operands';
import { Mistake, misspelt, quoted } from '../mistake';
import type { Pass } from '../pass';
import { type Site, textOf } from '../source/line';
import type { Unit } from '../unit';
import { type Argument, expressionOf } from './arguments';
import { roundingMode } from './matching';

const UPPER_MAX = 0xfffff;

/** The number for an operand that cannot depend on an address. */
export function plainValue(unit: Unit, operand: Operand, argument: Argument): number {
  const { word, register, site } = argument;
  if (operand.kind === 'x' || operand.kind === 'f')
    return checked(unit.pass, operand, register!.number, site);
  if (operand.kind === 'rounding') return roundingMode(argument);
  if (operand.kind === 'fence' && word && !unit.symbols.isDefined(word)) {
    return [...word.toLowerCase()].reduce((bits, letter) => bits | (8 >> 'iorw'.indexOf(letter)), 0);
  }
  if (operand.kind === 'csr' && word) {
    const csr =
      CSR_BY_NAME.get(word) ??
      (unit.symbols.isDefined(word) ? undefined : CSR_BY_NAME.get(word.toLowerCase()));
    if (csr) return csr.number;
    if (!unit.symbols.isDefined(word))
      throw misspelt(`unknown CSR ${quoted(word)}`, site, nearest(word, CSR_BY_NAME.keys()));
  }
  return checked(unit.pass, operand, unit.known(expressionOf(unit, argument), site), site);
}

/** An immediate that is known while the source is read, when it may still tell the width or the dialect. */
export function earlyImmediate(pass: Pass, operand: Operand, value: bigint, site: Site): number {
  if (operand.belowXlen && value >= 32n && value < 64n) {
    pass.requireWidth(64, `a shift by ${value}`, `shifts by ${value}`, site);
  }
  if (isWrittenAsBits(operand, value, site)) {
    pass.evidence.note('not rars', `writes a negative immediate as ${textOf(site)}`, site);
  }
  return immediate(pass, operand, value, site);
}

export function immediate(pass: Pass, operand: Operand, written: bigint, site: Site): number {
  const value = normalised(written, pass.syntax.gnuQuirks ? pass.xlen : 32);
  const fits = operandFits(operand, Number(value), pass.xlen);
  return fits ? Number(value) : checked(pass, operand, courseReading(pass, operand, value, site), site);
}

/** What a course simulator makes of an immediate that GNU as finds out of range. */
function courseReading(pass: Pass, operand: Operand, value: bigint, site: Site): bigint {
  const { syntax, options, evidence, reporter } = pass;
  const warned = (reading: bigint, why: string): bigint => {
    reporter.warn(`${textOf(site)} is read as ${reading}, ${why}`, site);
    return reading;
  };
  // A file for RARS or Ripes may have nothing else that tells it from GNU's.
  const mayBeCourseWork = !options.dialect && !evidence.has('gnu');
  if (mayBeCourseWork && operand.min === -2048 && fitsBits(normalised(value, 32), 12)) {
    return warned(normalised(value, 32), 'as in RARS and Ripes; on RV64, GNU as refuses it');
  }
  if (syntax.unsignedImmediates && isWrittenAsBits(operand, value, site)) {
    return warned(BigInt.asIntN(12, value), 'as in Ripes, since the immediate is signed and has 12 bits');
  }
  const isShortUpper = operand === OPERANDS.cUpper;
  if (syntax.gnuQuirks || (operand.max !== UPPER_MAX && !isShortUpper)) return value;
  // Ripes gives c.lui the whole value to load, and RARS takes the operand of lui as signed.
  const upper = isShortUpper && value % 4096n === 0n ? value >> 12n : value;
  return fitsBits(upper, 20) ? BigInt.asUintN(20, upper) : value;
}

function isWrittenAsBits({ min }: Operand, value: bigint, site: Site): boolean {
  return min === -2048 && value >= 2048n && value < 4096n && /^0[xb]/i.test(textOf(site));
}

function checked({ xlen }: Pass, operand: Operand, value: bigint | number, site: Site): number {
  const number = Number(value);
  if (operandFits(operand, number, xlen)) return number;
  const text = textOf(site);
  const isPlain = typeof value === 'number' || text === String(value);
  const subject = isPlain ? quoted(text) : `${quoted(text)} is ${value}, but`;
  throw new Mistake(
    `${subject} ${isPlain ? 'is out of range: it ' : ''}${operandProblem(operand, number, xlen)}${remedy(operand, text)}`,
    site,
  );
}

function remedy({ min, max }: Operand, text: string): string {
  const isName = /^[a-z_.]/i.test(text);
  if (min === -2048) return `; put it in a register with ${isName ? 'li or la' : 'li'} first`;
  return max === UPPER_MAX ? `; to load a whole ${isName ? 'address, use la' : 'constant, use li'}` : '';
}

/** On RV32, 0xffffffff is a way to write -1. */
export function normalised(value: bigint, xlen: Xlen): bigint {
  return xlen === 32 && value > 0x7fffffffn && value <= 0xffffffffn ? BigInt.asIntN(32, value) : value;
}

/** As a signed number. */
export function fitsBits(value: bigint, bits: number): boolean {
  return BigInt.asIntN(bits, value) === value;
}
