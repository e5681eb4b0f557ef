import { ROUNDING_MODES } from '../../isa/operands';
import { Mistake, quoted } from '../mistake';
import { type Site, textOf } from '../source/line';
import type { Unit } from '../unit';
import { type Argument, notARegister } from './arguments';
import type { Form, Parameter } from './forms';

/** What is given for an operand: what the user wrote, a plain number, or nothing where it has a default. */
export type Given = Argument | number | undefined;

/** Where the arguments stopped fitting a form. Either is undefined if there were no more of them. */
interface Mismatch {
  readonly index: number;
  readonly parameter?: Parameter;
}

/** What is given for each of the form's parameters, if the arguments fit it. */
export function match(
  unit: Unit,
  { parameters, pseudo }: Form,
  list: readonly Argument[],
): Given[] | Mismatch {
  const given = new Array<Given>(parameters.length);
  let index = 0;
  for (let i = 0; i < parameters.length; i++) {
    const parameter = parameters[i];
    const isOffset = parameter.kind === 'immediate' && parameters[i + 1]?.base;
    // An atomic takes no offset, but may be written with a zero.
    if (parameter.base && parameters[i - 1]?.kind !== 'immediate' && list[index]?.value === 0n) index++;
    const argument: Argument | undefined = list[index];
    if (pseudo?.odd && parameter.kind === 'immediate' && !isSmallConstant(unit, argument))
      return { index, parameter };
    if (isOffset && argument?.isBase) given[i] = 0;
    else if (!argument && parameter.optional) given[i] = undefined;
    else if (argument && fits(unit, parameter, argument, list[index - 1])) given[i] = list[index++];
    else return { index, parameter };
  }
  return index === list.length ? given : { index };
}

function fits(
  unit: Unit,
  { kind, base }: Parameter,
  argument: Argument,
  previous: Argument | undefined,
): boolean {
  const { word, register, isBase, relocation } = argument;
  if (isBase !== base) {
    if (!base || !isSmallConstant(unit, previous)) return false;
    if (register) unit.pass.evidence.note('not rars', 'writes a base without parentheses', argument.site);
  }
  switch (kind) {
    case 'x':
    case 'f':
      return register?.file === kind;
    case 'immediate':
      return !register || unit.symbols.isDefined(word!);
    case 'csr':
      return !register && !relocation;
    case 'rounding':
      return roundingMode(argument) >= 0;
    case 'fence':
      return argument.value === 0n || /^i?o?r?w?$/i.test(word ?? '-') || isSmallConstant(unit, argument);
    default:
      return !relocation;
  }
}

/** Venus and Ripes write `lw a0, 8, sp`. With an address for the 8, the register would be a scratch one. */
function isSmallConstant(unit: Unit, argument: Argument | undefined): boolean {
  const value = argument?.value ?? unit.symbols.byName.get(argument?.word ?? '')?.value;
  return typeof value === 'bigint' && value >= -2048n && value < 2048n;
}

/** -1 if it is none. */
export function roundingMode({ word = '' }: Argument): number {
  return ROUNDING_MODES.findIndex((mode) => mode === word.toLowerCase());
}

const EXPECTED: Readonly<Record<Parameter['kind'], string>> = {
  x: 'an integer register',
  f: 'a floating-point register',
  immediate: 'a number',
  target: 'a label',
  symbol: 'a label',
  csr: 'a CSR',
  rounding: 'a rounding mode (rne, rtz, rdn, rup, rmm or dyn)',
  fence: 'some of the letters iorw',
};

/** Explains the failure by the form that came closest. `site` is the mnemonic's. */
export function mismatch(unit: Unit, all: readonly Form[], list: readonly Argument[], site: Site): Mistake {
  const forms = all.filter(({ pseudo }) => !pseudo?.odd);
  const failures = forms.map((form) => match(unit, form, list) as Mismatch);
  const score = ({ index, parameter }: Mismatch, i: number): number =>
    index + (forms[i].parameters.length === list.length ? 100 : 0) + (parameter ? 0 : 0.5);
  const scores = failures.map(score);
  const { index, parameter } = failures[scores.indexOf(Math.max(...scores))];
  const usage = `write ${[...new Set(usual(forms).map(({ text }) => `'${text}'`))].join(' or ')}`;
  const argument: Argument | undefined = list[index];
  const { line } = site;
  if (!argument)
    return new Mistake(`too few operands; ${usage}`, { line, start: site.start, end: line.site.end });
  if (!parameter) return new Mistake(`too many operands; ${usage}`, argument.site);
  const { kind, base } = parameter;
  if ((kind === 'x' || kind === 'f') && argument.word && !argument.register) {
    return notARegister(argument.word, argument.site, kind);
  }
  const expected = base ? 'a register in parentheses' : EXPECTED[kind];
  const found = argument.isBase ? `(${argument.word})` : textOf(argument.site);
  return new Mistake(`expected ${expected}, found ${quoted(found)}; ${usage}`, argument.site);
}

/** Leaves out the forms that only another assembler or a compiler writes, unless there are no others. */
function usual(forms: readonly Form[]): readonly Form[] {
  const common = forms.filter(({ pseudo }) => !pseudo?.clue && !/note|mode/.test(pseudo?.syntax ?? ''));
  return common.length > 0 ? common : forms;
}
