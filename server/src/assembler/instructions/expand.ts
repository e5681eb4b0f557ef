import { CSR_BY_NAME } from '../../isa/csrs';
import type { Instruction } from '../../isa/instruction';
import { REGISTERS } from '../../isa/registers';
import { findInstruction } from '../../isa/table';
import { because } from '../dialects/evidence';
import { referenceTo } from '../expressions/expression';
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
const stepsByText = new Map<string, Step[]>();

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
    parameters[i].kind === 'symbol' ? withValue(unit, one as Argument) : one,
  );
  const expansion = pseudo.expansion || choose(unit, pseudo.mnemonic, given as Argument[], site);
  if (!expansion) return;
  const steps = stepsOf(pseudo.syntax, expansion, parameters);
  const high = steps[0].row.mnemonic === 'auipc' && unit.symbols.here(site);
  if (pseudo.mnemonic === 'call') noteCall(unit, given.at(-1));
  for (const { row, operands } of steps) {
    if (row.xlen)
      pass.requireWidth(row.xlen, `'${pseudo.mnemonic}'`, because(`uses ${pseudo.mnemonic}`, site), site);
    const values = operands.map((operand): Given => {
      if (typeof operand === 'number') return operand;
      const { index, relocation } = operand;
      if (!relocation) return given[index];
      const argument = given[index] as Argument;
      const value = high && relocation.part === 'low' ? referenceTo(high, site) : argument.value;
      return { ...argument, value, relocation };
    });
    emit(unit, row, values, site, !pseudo.uncompressed && compresses(pseudo, given));
  }
}

/** GNU as has compressed forms for fewer cases of these than of the instructions that they stand for. */
function compresses({ mnemonic }: Pseudo, [rd, rs, imm]: readonly Given[]): boolean {
  const numberOf = (given: Given): number | undefined => (given as Argument).register?.number;
  if (mnemonic === 'mv' || mnemonic === 'move') return numberOf(rs) !== 0;
  return (
    mnemonic !== 'add' ||
    (numberOf(rs) !== 0 && ((imm as Argument).value !== 0n || numberOf(rd) === numberOf(rs)))
  );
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

function withValue(unit: Unit, argument: Argument): Argument {
  return { ...argument, value: expressionOf(unit, argument) };
}

function noteCall(unit: Unit, callee: Given): void {
  const { value } = callee as Argument;
  if (typeof value === 'object' && 'symbol' in value) unit.pass.callees.add(value.symbol);
}

function stepsOf(syntax: string, expansion: string, parameters: readonly Parameter[]): Step[] {
  const key = `${syntax}=${expansion}`;
  let steps = stepsByText.get(key);
  if (!steps) stepsByText.set(key, (steps = expansion.split('; ').map((text) => readStep(text, parameters))));
  return steps;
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
