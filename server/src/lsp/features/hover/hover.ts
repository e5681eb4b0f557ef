import { Range, type Hover, type Position } from 'vscode-languageserver';
import { counted } from '../../../base/numbers';
import type { Client } from '../../client';
import type { LineFinding } from '../../findings';
import { paragraphs } from '../../text/markdown';
import { isInProse, statementAt, wordAt, type Word } from '../../text/statement';
import type { View } from '../../view';
import { missDiagnostic } from '../diagnostics';
import { branchHover } from './branch';
import { instructionHover } from './instruction';
import { operandHover } from './operand';
import { optionHover } from './option';

export function hover(view: View, position: Position, client: Client): Hover | undefined {
  const { line, character } = position;
  const option = view.isAssembly ? optionHover(view.lineText(line), character) : undefined;
  const word = option?.word ?? (view.isAssembly ? wordAt(view.codeOn(line), character) : undefined);
  const isOnComment =
    view.isAssembly && !word && isInProse(view.lineText(line), character + 1, view.index.dialect);
  const branch = option || isOnComment ? undefined : branchHoverAt(view, position, client);
  const about = option?.text ?? (word && wordHover(view, position, word));
  if (!branch && !about) return undefined;
  return {
    contents: client.hoverContent(paragraphs(branch, branch && about && '---', about)),
    range: word && Range.create(line, word.start, line, word.end),
  };
}

/** Undefined on a line with no branch that has run. */
export function branchHoverAt(view: View, { line, character }: Position, client: Client): string | undefined {
  const { present } = view;
  const finding = present?.lines.get(line);
  if (!present || !finding) return undefined;
  const isUnderDiagnostic = client.isExtension && isOnDiagnostic(view, finding, character);
  return branchHover(view, finding, present, { theme: client.theme, isUnderDiagnostic });
}

/** While the debugger is stopped, the diagnostic is still of the whole run and the hover is not. */
function isOnDiagnostic(view: View, finding: LineFinding, column: number): boolean {
  const range = view.moment ? undefined : missDiagnostic(view, finding)?.range;
  return range !== undefined && column >= range.start.character && column <= range.end.character;
}

function wordHover(view: View, position: Position, word: Word): string | undefined {
  const statement = statementAt(view.codeOn(position.line), position.character);
  const instruction =
    statement?.head.start === word.start && instructionHover(view, position.line, statement);
  if (!instruction) return operandHover(view, position, word, statement);
  const { progress, partial } = view.program.current;
  const isRunning = progress && !view.program.isSettled && (partial || !view.final);
  return paragraphs(
    instruction,
    isRunning && `*Still running: ${counted(progress.instructions, 'instruction')} so far.*`,
  );
}
