import type { Position, SignatureHelp, SignatureInformation } from 'vscode-languageserver';
import { isInProse, operandAt, statementAt } from '../text/statement';
import type { View } from '../view';
import { formFor, formsFor, keywordNamed, writtenForm, type Form } from '../../analysis/language';
import { definitionNamed, excerptOf } from './hover/symbol';

/** The forms of the instruction, directive or macro being typed, with the present operand picked out. */
export function signatureHelp(
  view: View,
  { line, character }: Position,
  takesOffsets: boolean,
): SignatureHelp | undefined {
  const code = view.codeOn(line);
  const statement = statementAt(code, character);
  if (!statement || character <= statement.head.end || isInProse(view.lineText(line), character))
    return undefined;
  const { xlen } = view.index;
  const name = statement.text.slice(0, statement.head.text.length);
  const keyword = macroForms(view, name) ?? keywordNamed(name);
  const forms = keyword ? formsFor(keyword, xlen).filter(({ operands }) => operands.length > 0) : [];
  if (!keyword || forms.length === 0) return undefined;
  const operand = operandAt(code, statement, character);
  const typed = formFor(keyword, statement.operands, xlen);
  const active =
    typed.operands.length > operand
      ? forms.indexOf(typed)
      : forms.findIndex(({ operands }) => operands.length > operand);
  return {
    signatures: forms.map((form) => signatureOf(form, takesOffsets)),
    activeSignature: Math.max(0, active),
    activeParameter: operand,
  };
}

function signatureOf({ signature, operands, meaning }: Form, takesOffsets: boolean): SignatureInformation {
  let from = signature.search(/[\s(]/);
  const parameters = operands.map(({ name }) => {
    const start = signature.indexOf(name, from);
    from = start + name.length;
    return { label: takesOffsets ? ([start, from] as [number, number]) : name };
  });
  return { label: signature, documentation: meaning, parameters };
}

function macroForms(view: View, name: string): { forms: Form[] } | undefined {
  const macro = definitionNamed(view, name, ({ role }) => role === 'macro');
  if (!macro) return undefined;
  const excerpt = excerptOf(view, macro);
  const signature = (excerpt.pop() ?? '').replace(/^\S+\s+|\s*#.*/g, '');
  const meaning = excerpt.map((comment) => comment.replace(/^[#/\s]+/, '')).join('\n');
  return { forms: [writtenForm(signature, name, meaning)] };
}
