import { parseInteger, environmentCalls, type Dialect, type CallDescription } from '../../analysis/language';
import { REGISTERS } from '../../isa/registers';
import { code, plain } from '../text/markdown';
import { statementsOf, type Statement } from '../text/statement';
import type { View } from '../view';
import { definitionNamed } from './hover/symbol';
import { DIALECT_NAMES } from './wording';

/** How many lines may lie between the loading of a call's number and its `ecall`. */
const REACH = 12;

const LOAD_CONSTANT = /^(?:li[\s,]+\w+|(?:addi|ori)[\s,]+\w+[\s,]+(?:x0|zero))[\s,]+(\S+)$/i;

/** The call that the `ecall` on this line makes, where the lines before it show that plainly. */
export function callAt(view: View, line: number): CallDescription | undefined {
  for (let before = line; before >= Math.max(0, line - REACH); before--) {
    const setter = statementsOf(view.codeOn(before)).findLast((statement) => setsCallNumber(view, statement));
    if (setter) return numberedBy(view, setter);
  }
  return undefined;
}

/** The call whose number this statement loads. Venus's register has other uses, so there an `ecall` must follow. */
export function callLoadedBy(view: View, statement: Statement, line: number): CallDescription | undefined {
  if (!setsCallNumber(view, statement)) return undefined;
  const following = Array.from({ length: REACH }, (_, i) => statementsOf(view.codeOn(line + 1 + i))).flat();
  const next = following.find((other) => other.head.text === 'ecall' || setsCallNumber(view, other));
  return view.index.dialect !== 'venus' || next?.head.text === 'ecall'
    ? numberedBy(view, statement)
    : undefined;
}

export function setsCallNumber({ index }: View, { operands }: Statement): boolean {
  const [first] = operands.toLowerCase().split(/[\s,]/);
  return REGISTERS.get(first)?.name === (index.dialect === 'venus' ? 'a0' : 'a7');
}

export function describeCall({ number, name, meaning }: CallDescription, dialect: Dialect): string {
  return `**${dialect === 'gnu' ? 'Environment' : DIALECT_NAMES[dialect]} call ${number}**, ${code(name)}: ${plain(meaning)}`;
}

function numberedBy(view: View, { text }: Statement): CallDescription | undefined {
  const written = LOAD_CONSTANT.exec(text)?.[1] ?? '';
  const number = Number(parseInteger(written) ?? definitionNamed(view, written)?.value);
  return environmentCalls(view.index.dialect).find((call) => call.number === number);
}
