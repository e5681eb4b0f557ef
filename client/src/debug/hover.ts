import { Disposable, EvaluatableExpression, languages, type Position, type TextDocument } from 'vscode';
import type { DebugLink } from './link';

/** `8(sp)` as a whole, or a name. */
const OPERAND = /-?(?:0x[\da-f]+|\d+)\(\s*\w+\s*\)|[a-z_.$][\w.$]*/i;
/** All that may stand before a statement's mnemonic. */
const BEFORE_MNEMONIC = /(^|;)(\s*[\w.$]+:)*\s*$/;

/**
 * While Hunch debugs, only operands are evaluated under the mouse. On a mnemonic VS Code then falls back on the
 * language's hover, which shows the branch at this moment. Other debuggers of the language are left alone.
 */
export function narrowDebugHover(link: DebugLink): Disposable[] {
  let provider: Disposable | undefined;
  const following = link.onDidChange((change) => {
    if (change === 'ended') {
      provider?.dispose();
      provider = undefined;
    } else {
      provider ??= languages.registerEvaluatableExpressionProvider('riscv', { provideEvaluatableExpression });
    }
  });
  return [following, new Disposable(() => provider?.dispose())];
}

function provideEvaluatableExpression(
  document: TextDocument,
  position: Position,
): EvaluatableExpression | undefined {
  const range = document.getWordRangeAtPosition(position, OPERAND);
  if (!range) return undefined;
  const { text } = document.lineAt(position);
  const before = text.slice(0, range.start.character);
  const isLabel = text[range.end.character] === ':';
  const isComment = /#|\/\//.test(before);
  return isComment || (BEFORE_MNEMONIC.test(before) && !isLabel)
    ? undefined
    : new EvaluatableExpression(range);
}
