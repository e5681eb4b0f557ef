import { hex } from '../../base/numbers';
import { encode } from '../../isa/encode';
import type { Instruction } from '../../isa/instruction';
import type { Xlen } from '../../isa/operands';
import { findInstruction } from '../../isa/table';
import type { Expression } from '../expressions/expression';
import { Mistake } from '../mistake';
import { writeBits } from '../sections/section';
import type { Site } from '../source/line';
import type { Unit } from '../unit';
import { emit } from './emit';
import { highPart } from './relocations';
import { fitsBits, normalised } from './values';

type Step = readonly [row: Instruction, values: number[]];

const [LUI, AUIPC, ADDI, ADDIW, SLLI] = ['lui', 'auipc', 'addi', 'addiw', 'slli'].map((mnemonic) =>
  findInstruction(mnemonic, 64)!,
);

/** `li` loads a 12-bit value with `addi`; `la` of a constant has no such short cut. */
export function loadConstant(unit: Unit, rd: number, value: bigint, isLi: boolean, site: Site): void {
  const { pass } = unit;
  const isWide = !fitsBits(normalised(value, 32), 32);
  if (isWide && isLi && pass.xlen === 32 && pass.hasFixedWidth) {
    pass.reporter.warn(`this does not fit in 32 bits, and is cut to ${hex(BigInt.asUintN(32, value))}`, site);
  } else if (isWide) {
    pass.requireWidth(64, 'a constant of more than 32 bits', 'loads a 64-bit constant', site);
  }
  // GNU as drops an upper half of all ones as it does one of all zeros.
  const signed = pass.xlen === 32 && fitsBits(value, 33) ? BigInt.asIntN(32, value) : value;
  // GNU as leaves `li a0, 0xffffffff` and `li zero, 0` at their full length.
  const staysLong = isLi && fitsBits(signed, 12) && (signed !== value || rd === 0);
  for (const [row, values] of stepsFor(rd, signed, pass.xlen, isLi))
    emit(unit, row, values, site, !staysLong);
}

/** For `li` of a constant that is defined further down, or of a label. GNU as refuses both; Venus does not. */
export function loadLater(unit: Unit, rd: number, expression: Expression, site: Site): void {
  const { xlen, tracker } = unit.pass;
  let isConstant = false;
  tracker.see(ADDI, [rd, 0, NaN], site);
  unit.output.openCode(site).appendTail({
    site,
    aligns: 2,
    size(_address, evaluator) {
      const value = evaluator.constant(expression);
      isConstant = value !== undefined;
      return value === undefined ? 8 : 4 * stepsFor(rd, BigInt.asIntN(xlen, value), xlen, true).length;
    },
    write(bytes, address, resolver) {
      const value = normalised(resolver.value(expression), xlen);
      const distance = BigInt.asIntN(xlen, value - BigInt(address));
      if (!fitsBits(value, xlen) || !(isConstant || xlen === 32 || fitsBits(distance + 0x800n, 32))) {
        throw new Mistake('this value is too large to load here', site);
      }
      const relative: Step[] = [
        [AUIPC, [rd, highPart(distance)]],
        [ADDI, [rd, rd, Number(BigInt.asIntN(12, distance))]],
      ];
      const steps = isConstant ? stepsFor(rd, value, xlen, true) : relative;
      steps.forEach(([row, values], i) => writeBits(bytes, 4 * i, encode(row, values), 4));
    },
  });
}

/** The sequence that GNU as uses: the upper bits first, then a shift and an add for each further part. */
function stepsFor(rd: number, value: bigint, xlen: Xlen, isLi = false): Step[] {
  const low = BigInt.asIntN(12, value);
  if (isLi && low === value) return [[ADDI, [rd, 0, Number(low)]]];
  const upper = BigInt.asIntN(64, value - low);
  if (xlen === 64 && !fitsBits(value, 32)) {
    let shift = 12n;
    while (((upper >> shift) & 1n) === 0n) shift++;
    const steps: Step[] = [...stepsFor(rd, upper >> shift, xlen), [SLLI, [rd, rd, Number(shift)]]];
    return low === 0n ? steps : [...steps, [ADDI, [rd, rd, Number(low)]]];
  }
  const add = xlen === 32 ? ADDI : ADDIW;
  if (upper === 0n) return [[add, [rd, 0, Number(low)]]];
  const lui: Step = [LUI, [rd, highPart(value)]];
  // With zero as the destination, GNU as keeps the add even when there is nothing to add.
  return low === 0n && rd !== 0 ? [lui] : [lui, [add, [rd, rd, Number(low)]]];
}
