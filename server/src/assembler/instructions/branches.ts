import { grouped } from '../../base/numbers';
import { encode } from '../../isa/encode';
import type { Instruction } from '../../isa/instruction';
import { encodeOperand, type Operand, OPERANDS } from '../../isa/operands';
import { findInstruction } from '../../isa/table';
import { combine, type Expression, isReference, referenceTo } from '../expressions/expression';
import type { Evaluator } from '../expressions/evaluator';
import { PLUS } from '../expressions/operators';
import type { Resolver } from '../link/resolver';
import { Mistake, quoted } from '../mistake';
import { type Section, type Tail, writeBits } from '../sections/section';
import { type Site, textOf } from '../source/line';
import type { Unit } from '../unit';
import type { Pending } from './emit';
import type { Target } from './target';

const JAL = findInstruction('jal', 32)!;
/** The bit of a conditional branch that turns its condition into the opposite. */
const OPPOSITE = 1 << 12;

/** Adds a branch or `jal`, whose size is settled later. `values` lacks only the target. */
export function emitBranch(
  unit: Unit,
  row: Instruction,
  values: readonly number[],
  { expression, argument: { site } }: Pending,
  compresses: boolean,
): void {
  const { pass, output } = unit;
  const full = row.expansion?.row ?? row;
  const registers = expanded(row, values).slice(0, -1);
  const section = output.openCode(site);
  const offset = pass.constant(expression);
  if (offset !== undefined) {
    pass.evidence.note('numeric target', 'branches by a number of bytes', site);
    pass.evidence.note('not rars', 'branches by a number of bytes', site);
    if (pass.syntax.numericTarget === 'offset') {
      expression = combine(referenceTo(unit.symbols.here(site), site), PLUS, offset, site);
    }
  } else if (isReference(expression)) {
    const isJump = full.operands.length === 2;
    if (isJump && registers[0] !== 0) pass.callees.add(expression.symbol);
    else if (expression.symbol.targetOf !== 'branch') expression.symbol.targetOf = isJump ? 'jump' : 'branch';
  }
  const bits = encode(full, [...registers, 0]);
  const short = (compresses || row.length === 2) && unit.target.compress(bits) !== undefined;
  section.appendTail(new Branch(site, section, full, bits, expression, short, unit.target));
}

/** The operands of the 32-bit instruction. */
function expanded({ expansion, operands }: Instruction, values: readonly number[]): readonly number[] {
  const valueOf = (from: string | number): number =>
    typeof from === 'number' ? from : values[operands.findIndex(({ slot }) => slot === from)];
  return expansion?.sources.map(valueOf) ?? values;
}

/** Grows from 2 bytes to 4, and a conditional one on to the opposite branch over a `jal`, as in GNU as. */
class Branch implements Tail {
  readonly aligns = 2;
  private readonly isJump: boolean;

  constructor(
    readonly site: Site,
    private readonly section: Section,
    private readonly row: Instruction,
    /** With a distance of zero. */
    private readonly bits: number,
    private readonly target: Expression,
    private readonly hasShortForm: boolean,
    private readonly machine: Target,
  ) {
    this.isJump = row.operands.length === 2;
  }

  size(address: number, evaluator: Evaluator, atLeast: number): number {
    const { isJump, hasShortForm, target } = this;
    if (isJump && !hasShortForm) return 4;
    const value =
      isReference(target) && target.symbol.binding === 'weak' ? undefined : evaluator.value(target);
    if (value?.base !== this.section) return isJump ? 4 : 8;
    const distance = Number(value.number) - address;
    if (hasShortForm && atLeast <= 2 && reaches(isJump ? OPERANDS.cJump : OPERANDS.cBranch, distance))
      return 2;
    if (isJump || (atLeast <= 4 && reaches(OPERANDS.immB, distance))) return 4;
    return hasShortForm ? 6 : 8;
  }

  write(bytes: Uint8Array, address: number, resolver: Resolver): void {
    const { row, bits, site } = this;
    const size = bytes.length;
    const skipSize = size > 4 ? size - 4 : 0;
    const distance = Number(
      BigInt.asIntN(resolver.xlen, resolver.value(this.target) - BigInt(address + skipSize)),
    );
    if (distance % 2 !== 0)
      throw new Mistake(`${quoted(textOf(site))} is at an odd distance from here`, site);
    if (!reaches(OPERANDS.immJ, distance)) {
      const away = `${grouped(Math.abs(distance))} bytes away`;
      throw new Mistake(
        `${quoted(textOf(site))} is ${away}, and a jump reaches 1 MiB; use call or tail`,
        site,
      );
    }
    const first =
      (skipSize ? bits ^ OPPOSITE : bits) | encodeOperand(row.operands.at(-1)!, skipSize ? size : distance);
    const firstSize = skipSize || size;
    writeBits(bytes, 0, firstSize === 2 ? this.machine.compress(first >>> 0)! : first, firstSize);
    if (skipSize) writeBits(bytes, skipSize, encode(JAL, [0, distance]), 4);
    if (firstSize === 2) resolver.compressed = true;
  }
}

function reaches({ min }: Operand, distance: number): boolean {
  return distance >= min && distance < -min;
}
