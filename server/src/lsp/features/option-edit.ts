import { Range, TextEdit, type WorkspaceEdit } from 'vscode-languageserver';
import { commentEntries, type CommentEntry } from '../../analysis/language';
import { dashed, findKey } from '../../analysis/session';
import { splitLines } from '../../base/text';
import type { OptionChanges } from '../protocol';
import type { View } from '../view';

/** Returns the edit that makes the changes. An annotated C file's take effect at once, and need none. */
export function setOptions(view: View, changes: OptionChanges): WorkspaceEdit | undefined {
  if (view.isAssembly) return commentEdit(view, changes);
  view.program.override(changes);
  return undefined;
}

/** The edit to the `# hunch:` comments of the program's main file. */
export function commentEdit({ files, program }: View, changes: OptionChanges): WorkspaceEdit {
  const text = files.at(program.path)?.getText() ?? '';
  return { changes: { [files.uriOf(program.path)]: commentEdits(text, changes) } };
}

/** A key that is there is changed where it stands. A new one joins the last comment, or starts the first. */
function commentEdits(text: string, changes: OptionChanges): TextEdit[] {
  const entries = commentEntries({ path: '', text });
  const keyOf = ({ key }: CommentEntry): string => findKey(key) ?? '';
  const wanted = new Map(
    Object.entries(changes).map(([key, value]) => [key, value && `${dashed(key)}=${quoted(value)}`]),
  );
  const present = new Set(entries.map(keyOf));
  const added = [...wanted].flatMap(([key, entry]) => (entry && !present.has(key) ? entry : []));
  if (entries.length === 0) {
    const comment = `# hunch: ${added.join(' ')}${/\r\n|\r/.exec(text)?.[0] ?? '\n'}`;
    const start = { line: 0, character: Number(text.startsWith('\uFEFF')) };
    return added.length > 0 ? [TextEdit.insert(start, comment)] : [];
  }
  const lines = splitLines(text);
  const numbers = [...new Set(entries.map(({ keySpan }) => keySpan.line))];
  return numbers.flatMap((number) => {
    const onLine = entries.filter(({ keySpan }) => keySpan.line === number);
    const joining = number === numbers.at(-1) ? added : [];
    if (joining.length === 0 && !onLine.some((entry) => wanted.has(keyOf(entry)))) return [];
    const line = lines[number - 1];
    const written = ({ keySpan, valueSpan }: CommentEntry): string =>
      line.slice(keySpan.column - 1, valueSpan.endColumn - 1);
    const kept = onLine.flatMap((entry) =>
      wanted.has(keyOf(entry)) ? wanted.get(keyOf(entry)) || [] : written(entry),
    );
    const [start, end] = [onLine[0].keySpan.column - 1, onLine[onLine.length - 1].valueSpan.endColumn - 1];
    const newText = [...new Set([...kept, ...joining])].join(' ');
    const isBare = /^\s*(#+|\/\/|;)\s*hunch\s*:\s*$/i.test(line.slice(0, start) + newText + line.slice(end));
    if (isBare) return TextEdit.del(Range.create(number - 1, 0, number, 0));
    return TextEdit.replace(Range.create(number - 1, start, number - 1, end), newText);
  });
}

/** A space or comma outside parentheses would end the value. */
function quoted(value: string): string {
  const oneLine = value.trim().replace(/[\r\n]+/g, ' ');
  return /[\s,#]/.test(oneLine.replace(/\(.*\)/, '')) ? `"${oneLine}"` : oneLine;
}
