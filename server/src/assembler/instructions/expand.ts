import { CSR_BY_NAME } from '../../isa/csrs';
import type { Instruction } from '../../isa/instruction';
import { REGISTERS } from '../../isa/registers';
import { findInstruction } from '../../isa/table';
import { type Expression, isReference, referenceTo } from '../expressions/expression';
import type { Site } from '../source/line';
import type { Unit } from '../unit';
import { type Argument, expressionOf } from './arguments';
import { emit, emitBits } from './emit';
import type { Parameter } from './forms';
import { loadConstant, loadLater } from './load-constant';
import type { Given } from './matching';
import type { Pseudo } from './pseudos';
import { type Relocation, RELOCATION_BY_NAME } from './relocations';

/** One real instruction of an expansion. Each operand is a constant, or a parameter by its index. */
interface Step {
  readonly row: Instruction;
  readonly operands: readonly (number | { readonly index: number; readonly relocation?: Relocation })[];
}

const FENCE_WRITE = 1;
const ILLEGAL = 0xc0001073;
/** By a form's parameters, and then by the text of its expansion. */
const stepsByForm = new Map<readonly Parameter[], Record<string, Step[]>>();

export function expand(
  unit: Unit,
  pseudo: Pseudo,
  parameters: readonly Parameter[],
  written: readonly Given[],
  site: Site,
): void {
  const { pass } = unit;
  if (pseudo.clue)
    pass.evidence.note(pseudo.clue, `uses ${pseudo.mnemonic} as only a course simulator does`, site);
  const given = written.map((one, i) =>
    parameters[i].kind === 'symbol' ? withValue(one as Argument, expressionOf(unit, one as Argument)) : one,
  );
  const list = given as Argument[];
  const isHint = pseudo.mnemonic === 'add' && unit.target.options.rvc && isAddOfNothing(list);
  const expansion = isHint ? 'c.addi rd, imm' : pseudo.expansion || choose(unit, pseudo.mnemonic, list, site);
  if (!expansion) return;
  const steps = stepsOf(expansion, parameters);
  const high = steps[0].row.mnemonic === 'auipc' && unit.symbols.here(site);
  const callee = pseudo.mnemonic === 'call' ? list.at(-1)!.value : undefined;
  if (isReference(callee)) pass.callees.add(callee.symbol);
  for (let i = 0; i < steps.length; i++) {
    const { row, operands } = steps[i];
    if (row.xlen) pass.requireWidth(row.xlen, `'${pseudo.mnemonic}'`, `uses ${pseudo.mnemonic}`, site);
    const values = operands.map((operand): Given => {
      if (typeof operand === 'number') return operand;
      const { index, relocation } = operand;
      if (!relocation) return given[index];
      const argument = given[index] as Argument;
      const value = high && relocation.part === 'low' ? referenceTo(high, site) : argument.value;
      return withValue(argument, value, relocation);
    });
    emit(unit, row, values, site, !pseudo.uncompressed && compresses(pseudo, list));
  }
}

/** GNU as has compressed forms for fewer cases of these than of the `addi` that they stand for. */
function compresses({ mnemonic }: Pseudo, [, rs, imm]: readonly Argument[]): boolean {
  if (mnemonic === 'mv' || mnemonic === 'move') return rs.register!.number !== 0;
  return mnemonic !== 'add' || (rs.register!.number !== 0 && imm.value !== 0n);
}

/** GNU as compresses `add a0, a0, 0` to a hint, which it never does for `addi`. */
function isAddOfNothing([rd, rs, imm]: readonly Argument[]): boolean {
  return imm.value === 0n && !imm.relocation && rd.register === rs.register && rd.register!.number !== 0;
}

/** The expansion of a pseudo-instruction that has none of its own. Undefined if it has been emitted here. */
function choose(
  unit: Unit,
  mnemonic: string,
  [rd, source]: readonly Argument[],
  site: Site,
): string | undefined {
  const { rvc, pic } = unit.target.options;
  if (mnemonic.endsWith('unimp')) {
    return void (rvc || mnemonic === 'c.unimp'
      ? emitBits(unit, 0, 2, site)
      : emitBits(unit, ILLEGAL, 4, site));
  }
  const loadEntry = `${unit.pass.xlen === 32 ? 'lw' : 'ld'} rd, %pcrel_lo(symbol)(rd)`;
  if (mnemonic === 'la.tls.ie') return `auipc rd, %tls_ie_pcrel_hi(symbol); ${loadEntry}`;
  if (source.relocation) return 'addi rd, zero, imm';
  const value = expressionOf(unit, source);
  const constant = unit.pass.constant(value);
  const register = rd.register!.number;
  if (constant !== undefined)
    return void loadConstant(unit, register, constant, mnemonic === 'li', source.site);
  if (mnemonic === 'li') return void loadLater(unit, register, value, source.site);
  if (mnemonic === 'la' && pic) return `auipc rd, %got_pcrel_hi(symbol); ${loadEntry}`;
  return 'auipc rd, %pcrel_hi(symbol); addi rd, rd, %pcrel_lo(symbol)';
}

function withValue({ site }: Argument, value: Expression | undefined, relocation?: Relocation): Argument {
  return { site, word: undefined, register: undefined, isBase: false, value, relocation };
}

function stepsOf(expansion: string, parameters: readonly Parameter[]): Step[] {
  if (!stepsByForm.has(parameters)) stepsByForm.set(parameters, {});
  return (stepsByForm.get(parameters)![expansion] ??= expansion
    .split('; ')
    .map((text) => readStep(text, parameters)));
}

function readStep(text: string, parameters: readonly Parameter[]): Step {
  const [[, , mnemonic], ...words] = text.matchAll(/(?:(%\w+)\()?([-\w.]+)/g);
  const operands = words.map(([, operator, word]) => {
    const index = parameters.findIndex(({ name }) => name === word);
    if (index >= 0) return { index, relocation: RELOCATION_BY_NAME.get(operator) };
    return word === 'w'
      ? FENCE_WRITE
      : ((REGISTERS.get(word) ?? CSR_BY_NAME.get(word))?.number ?? Number(word));
  });
  return { row: findInstruction(mnemonic, 64)!, operands };
}
