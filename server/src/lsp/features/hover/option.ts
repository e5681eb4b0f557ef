import { KEYS, dashed } from '../../../analysis/session';
import { code, paragraphs, plain } from '../../text/markdown';
import type { Word } from '../../text/statement';
import { optionContext, choicesAt, describeSpec } from '../../../analysis/language';

/** A key, a model's name or one of its options, in a `# hunch:` comment. */
export function optionHover(line: string, column: number): { word: Word; text: string } | undefined {
  const end = column + (/^[\w-]*/.exec(line.slice(column))?.[0].length ?? 0);
  const context = optionContext(line, end);
  if (!context || context.start === end) return undefined;
  const word = { text: line.slice(context.start, end), start: context.start, end };
  if (context.expects === 'key') {
    const key = context.key && `${code(`${dashed(context.key)}=${KEYS[context.key].value}`)}`;
    return context.key && { word, text: paragraphs(key, plain(KEYS[context.key].description)) };
  }
  const choice = choicesAt(context).find(({ value }) => value === word.text.toLowerCase());
  if (!choice?.description) return undefined;
  return { word, text: paragraphs(code(describeSpec(context, choice.value)), plain(choice.description)) };
}
