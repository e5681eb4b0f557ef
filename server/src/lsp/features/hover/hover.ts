import { Range, type Hover, type Position } from 'vscode-languageserver';
import { counted } from '../../../base/numbers';
import type { Client } from '../../client';
import { paragraphs } from '../../text/markdown';
import { isInProse, statementAt, wordAt, type Word } from '../../text/statement';
import type { View } from '../../view';
import { branchHover } from './branch';
import { instructionHover } from './instruction';
import { operandHover } from './operand';
import { optionHover } from './option';

export function hover(view: View, position: Position, client: Client): Hover | undefined {
  const { line, character } = position;
  const option = view.isAssembly ? optionHover(view.lineText(line), character) : undefined;
  const word = option?.word ?? (view.isAssembly ? wordAt(view.codeOn(line), character) : undefined);
  const { present } = view;
  const isOnComment =
    view.isAssembly && !word && isInProse(view.lineText(line), character + 1, view.index.dialect);
  const finding = option || isOnComment ? undefined : present?.lines.get(line);
  const branch = present && finding && branchHover(view, finding, present, client.isExtension);
  const about = option?.text ?? (word && wordHover(view, position, word, Boolean(branch)));
  if (!branch && !about) return undefined;
  return {
    contents: client.hoverContent(paragraphs(branch, branch && about && '---', about)),
    range: word && Range.create(line, word.start, line, word.end),
  };
}

function wordHover(view: View, position: Position, word: Word, isBranch: boolean): string | undefined {
  const statement = statementAt(view.codeOn(position.line), position.character);
  const instruction =
    statement?.head.start === word.start && instructionHover(view, position.line, statement, isBranch);
  if (!instruction) return operandHover(view, position, word, statement);
  const { progress } = view.program.current;
  const isRunning = progress && !view.program.isSettled && !view.final;
  return paragraphs(
    instruction,
    isRunning && `*Still running: ${counted(progress.instructions, 'instruction')} so far.*`,
  );
}
