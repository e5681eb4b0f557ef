import {
  Range,
  ThemeColor,
  window,
  type DecorationOptions,
  type Disposable,
  type TextDocument,
} from 'vscode';
import {
  briefText,
  type Change,
  type BranchEvent,
  type Moment,
} from '../../../server/src/analysis/debugging';
import type { Span } from '../../../server/src/base/problem';
import { NOTE_COLORS } from './catalog';
import type { DebugLink } from './link';
import { pathOf } from './paths';

interface Note {
  readonly span: Span | undefined;
  readonly text: string;
  readonly color: string;
}

const SHOWN_CHANGES = 3;
const MARKS = { correct: '✓', redirect: '↪', mispredict: '✗' };

/** Writes beside the code what the upcoming branch will do, and what the latest step has changed. */
export function showBranchNotes(link: DebugLink): Disposable[] {
  const type = window.createTextEditorDecorationType({
    after: { margin: '0 1ch 0 2ch', fontStyle: 'italic' },
  });
  const draw = (): void => {
    const notes = link.moment && !link.running ? notesOf(link.moment) : [];
    for (const editor of window.visibleTextEditors) {
      const decorations = notes.flatMap((note) => decoration(editor.document, note));
      editor.setDecorations(type, decorations);
    }
  };
  return [type, link.onDidChange(draw), window.onDidChangeVisibleTextEditors(draw)];
}

/** A line gets one note. What is about to happen there matters more than what it did last time. */
function notesOf({ upcoming, changes }: Moment): Note[] {
  const byLine = new Map<string, Change[]>();
  for (const change of changes) {
    const key = lineKey(change.span);
    byLine.set(key, [...(byLine.get(key) ?? []), change]);
  }
  if (upcoming) byLine.delete(lineKey(upcoming.span));
  return [...(upcoming ? [prediction(upcoming)] : []), ...[...byLine.values()].map(changed)];
}

function prediction(event: BranchEvent): Note {
  const color = event.verdict === 'correct' ? NOTE_COLORS.right : NOTE_COLORS.wrong;
  return { span: event.span, text: `${MARKS[event.verdict]} ${briefText(event)}`, color };
}

function changed(changes: readonly Change[]): Note {
  const shown = changes.slice(0, SHOWN_CHANGES).map(({ name, brief }) => `${name} ${brief}`);
  const more = changes.length > SHOWN_CHANGES ? [`${changes.length - SHOWN_CHANGES} more`] : [];
  return { span: changes[0].span, text: [...shown, ...more].join(' · '), color: NOTE_COLORS.change };
}

function lineKey(span: Span | undefined): string {
  return `${span?.line}:${span?.file}`;
}

function decoration(document: TextDocument, { span, text, color }: Note): DecorationOptions[] {
  if (span?.file !== pathOf(document.uri) || span.line > document.lineCount) return [];
  // Straight after the statement, since a comment could push it out of sight. A line of C has no known end.
  const { end } = document.lineAt(span.line - 1).range;
  const at =
    document.languageId === 'riscv'
      ? document.validatePosition(end.with({ character: span.endColumn - 1 }))
      : end;
  const after = { contentText: text, color: new ThemeColor(color) };
  return [{ range: new Range(at, at), renderOptions: { after } }];
}
