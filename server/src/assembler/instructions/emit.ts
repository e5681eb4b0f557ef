import { encode } from '../../isa/encode';
import type { Instruction } from '../../isa/instruction';
import { encodeOperand, type Operand } from '../../isa/operands';
import { findInstruction } from '../../isa/table';
import type { Expression } from '../expressions/expression';
import { Mistake } from '../mistake';
import { type Late, writeBits } from '../sections/section';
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
  const values = new Array<number>(row.operands.length);
  let pending: Pending | undefined;
  for (let index = 0; index < row.operands.length; index++) {
    const operand = row.operands[index];
    const argument = given[index];
    if (typeof argument !== 'object') values[index] = argument ?? operand.default!;
    else if (operand.kind !== 'immediate' && operand.kind !== 'target')
      values[index] = plainValue(unit, operand, argument);
    else {
      const expression = expressionOf(unit, argument);
      const constant =
        operand.kind === 'immediate' && !argument.relocation ? pass.constant(expression) : undefined;
      if (constant === undefined) pending = { index, expression, argument };
      // GNU as compresses -1, but not the same value written as 0xffffffff.
      else if (constant > 0x7fffffffn) mayCompress = false;
      values[index] = constant === undefined ? NaN : earlyImmediate(pass, operand, constant, argument.site);
    }
  }
  pass.tracker.see(row, values, site);
  const compresses = mayCompress && target.options.rvc;
  // A 16-bit branch from .insn has no longer form to grow into.
  if (pending && row.operands[pending.index].kind === 'target' && (row.length === 4 || row.expansion)) {
    return emitBranch(unit, row, values, pending, compresses);
  }
  if (pending) return emitPatched(unit, row, values, pending);
  const bits = encode(row, values);
  const short = compresses && row.length === 4 ? target.compress(bits) : undefined;
  emitBits(unit, short ?? bits, short === undefined ? row.length : 2, site);
}

export function emitBits(unit: Unit, bits: number, length: number, site: Site): void {
  unit.output.openCode(site).appendBits(bits, length);
  if (length === 2) unit.pass.compressed = true;
}

function emitPatched(unit: Unit, row: Instruction, values: readonly number[], pending: Pending): void {
  const { pass } = unit;
  const { relocation, site } = pending.argument;
  const operand = row.operands[pending.index];
  if (relocation && relocation.part !== partHeldBy(operand)) {
    throw new Mistake(`${relocation.name} cannot be used with '${row.mnemonic}'`, site);
  }
  const expression = relocation ? relocated(unit, relocation, pending.expression, site) : pending.expression;
  if (row.length === 2) pass.compressed = true;
  const bits = encode(row, values.with(pending.index, operand.bias));
  const last = relocation?.part === 'low' && relocation.pcRelative;
  const write: Late['write'] = (bytes, address, resolver) => {
    // Should the value be in error, the %pcrel_lo that goes with it need not say so again.
    if (relocation?.pcRelative && !last) resolver.highParts.set(address, 0n);
    const target = resolver.value(expression);
    const value = operand.kind === 'target' ? target - BigInt(address) : target;
    const part = relocation && relocate(relocation, value, address, resolver, site);
    const field = encodeOperand(operand, part?.immediate ?? immediate(pass, operand, value, site));
    const opcode = part?.absolute && row === AUIPC ? bits ^ AUIPC.match ^ LUI.match : bits;
    writeBits(bytes, 0, opcode | field, row.length);
  };
  unit.output.openCode(site).appendPatch(row.length, site, write, last);
}

function partHeldBy({ min, max }: Operand): 'high' | 'low' | undefined {
  return max === 0xfffff ? 'high' : min === -2048 ? 'low' : undefined;
}
