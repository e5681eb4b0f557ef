import { encode } from '../../isa/encode';
import type { Instruction } from '../../isa/instruction';
import type { Operand } from '../../isa/operands';
import { findInstruction } from '../../isa/table';
import type { Expression } from '../expressions/expression';
import { Mistake } from '../mistake';
import { writeBits } from '../sections/section';
import type { Site } from '../source/line';
import type { Unit } from '../unit';
import { type Argument, expressionOf } from './arguments';
import { emitBranch } from './branches';
import type { Given } from './matching';
import { relocate, relocated } from './relocations';
import { earlyImmediate, immediate, plainValue } from './values';

/** The one operand of an instruction that waits for the linker. */
export interface Pending {
  readonly index: number;
  readonly expression: Expression;
  readonly argument: Argument;
}

const [LUI, AUIPC] = ['lui', 'auipc'].map((mnemonic) => findInstruction(mnemonic, 32)!);

/** Adds one real instruction. `site` is where to report what is wrong with it as a whole. */
export function emit(
  unit: Unit,
  row: Instruction,
  given: readonly Given[],
  site: Site,
  mayCompress: boolean,
): void {
  const { pass, target } = unit;
  target.require(row, site);
  const values: number[] = [];
  let pending: Pending | undefined;
  for (let index = 0; index < row.operands.length; index++) {
    const operand = row.operands[index];
    const argument = given[index];
    if (typeof argument !== 'object') values.push(argument ?? operand.default!);
    else if (operand.kind !== 'immediate' && operand.kind !== 'target')
      values.push(plainValue(unit, operand, argument));
    else {
      const expression = expressionOf(unit, argument);
      const constant =
        operand.kind === 'immediate' && !argument.relocation ? pass.constant(expression) : undefined;
      if (constant === undefined) pending = { index, expression, argument };
      // GNU as compresses -1, but not the same value written as 0xffffffff.
      else if (constant > 0x7fffffffn) mayCompress = false;
      values.push(constant === undefined ? NaN : earlyImmediate(unit, operand, constant, argument.site));
    }
  }
  pass.tracker.see(row, values, site);
  if (pending) unit.memo.spoil();
  const compresses = mayCompress && target.options.rvc;
  // A 16-bit branch from .insn has no longer form to grow into.
  if (pending && row.operands[pending.index].kind === 'target' && (row.length === 4 || row.expansion)) {
    return emitBranch(unit, row, values, pending, compresses);
  }
  if (pending) return emitPatched(unit, row, values, pending);
  const bits = encode(row, values);
  const short = compresses && row.length === 4 ? target.compress(bits) : undefined;
  const length = short === undefined ? row.length : 2;
  unit.memo.record({ row, values, bits: short ?? bits, length });
  emitBits(unit, short ?? bits, length, site);
}

export function emitBits(unit: Unit, bits: number, length: number, site: Site): void {
  unit.output.openCode(site).appendBits(bits, length);
  if (length === 2) unit.pass.compressed = true;
}

function emitPatched(unit: Unit, row: Instruction, values: number[], pending: Pending): void {
  const { pass } = unit;
  const { index, argument } = pending;
  const { relocation, site } = argument;
  const operand = row.operands[index];
  if (relocation && relocation.part !== partHeldBy(operand)) {
    throw new Mistake(`${relocation.name} cannot be used with '${row.mnemonic}'`, site);
  }
  const expression = relocation ? relocated(unit, relocation, pending.expression, site) : pending.expression;
  const needsHighPart = relocation?.part === 'low' && relocation.pcRelative;
  if (row.length === 2) pass.compressed = true;
  unit.output.openCode(site).appendPatch(
    row.length,
    site,
    (bytes, address, resolver) => {
      // Should the value be in error, the %pcrel_lo that goes with it need not say so again.
      if (relocation?.pcRelative && !needsHighPart) resolver.highParts.set(address, 0n);
      const value = resolver.value(expression) - (operand.kind === 'target' ? BigInt(address) : 0n);
      const part = relocation && relocate(relocation, value, address, resolver, site);
      values[index] = part?.immediate ?? immediate(pass, operand, value, site);
      writeBits(bytes, 0, encode(part?.absolute && row === AUIPC ? LUI : row, values), row.length);
    },
    needsHighPart,
  );
}

function partHeldBy({ min, max }: Operand): 'high' | 'low' | undefined {
  return max === 0xfffff ? 'high' : min === -2048 ? 'low' : undefined;
}
