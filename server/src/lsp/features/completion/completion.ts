import { CompletionItemKind, Range, type CompletionItem, type Position } from 'vscode-languageserver';
import { KEYS } from '../../../analysis/session';
import { isInProse, statementAt } from '../../text/statement';
import type { View } from '../../view';
import { definitionItems, keywordItems, operandItems } from './code-items';
import { optionContext, choicesAt, describeSpec, type OptionContext } from '../../../analysis/language';

export function completion(view: View, { line, character }: Position): CompletionItem[] {
  const text = view.lineText(line);
  const context = optionContext(text, character);
  const start =
    context?.start ?? character - (/%?[\p{L}\p{N}_.$]*$/u.exec(text.slice(0, character))?.[0].length ?? 0);
  const range = Range.create(line, start, line, character);
  const items = context ? optionItems(view, context) : codeItems(view, line, start);
  // Without a range, each client has its own idea of whether a dot or a % belongs to the word.
  return items.map(({ insertText, ...item }) => ({
    ...item,
    textEdit: { range, newText: insertText ?? item.label },
  }));
}

function codeItems(view: View, line: number, start: number): CompletionItem[] {
  if (isInProse(view.lineText(line), start, view.index.dialect)) return [];
  const statement = statementAt(view.codeOn(line), start);
  if (statement && start > statement.head.end) return operandItems(view, line, statement, start);
  return [...definitionItems(view, ['macro']), ...keywordItems(view)];
}

function optionItems(view: View, context: OptionContext): CompletionItem[] {
  if (context.expects === 'value' && context.key && KEYS[context.key].value === 'label') {
    return definitionItems(view, ['function', 'label']);
  }
  const isKey = context.expects === 'key' || context.expects === 'option';
  return choicesAt(context).map(({ value, description }, i) => ({
    label: value,
    kind: isKey ? CompletionItemKind.Property : CompletionItemKind.EnumMember,
    detail: context.expects === 'key' ? undefined : describeSpec(context, value),
    documentation: description,
    insertText: isKey ? `${value}=` : value,
    sortText: String(i).padStart(3, '0'),
  }));
}
