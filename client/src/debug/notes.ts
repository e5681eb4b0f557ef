import { ThemeColor, window, type DecorationOptions, type Disposable, type TextDocument } from 'vscode';
import type { BranchEvent, Moment } from '../../../server/src/analysis/timeline/moment';
import { changeText, eventText } from '../../../server/src/analysis/timeline/wording';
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

/** Writes beside the code what the upcoming branch will do, and what the latest one has just changed. */
export class BranchNotes implements Disposable {
  private readonly type = window.createTextEditorDecorationType({
    after: { margin: '0 0 0 2ch', fontStyle: 'italic' },
  });
  private readonly subscriptions: Disposable[];

  constructor(private readonly link: DebugLink) {
    const draw = (): void => this.draw();
    this.subscriptions = [this.type, link.onDidChange(draw), window.onDidChangeVisibleTextEditors(draw)];
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private draw(): void {
    const { moment, running } = this.link;
    const notes = moment && !running ? notesOf(moment) : [];
    for (const editor of window.visibleTextEditors) {
      editor.setDecorations(
        this.type,
        notes.flatMap((note) => decoration(editor.document, note)),
      );
    }
  }
}

function notesOf({ upcoming, latest, changes }: Moment): Note[] {
  const notes = upcoming ? [prediction(upcoming)] : [];
  if (latest && changes.length > 0) {
    const more = changes.length > SHOWN_CHANGES ? [`${changes.length - SHOWN_CHANGES} more`] : [];
    const text = [...changes.slice(0, SHOWN_CHANGES).map(changeText), ...more].join('; ');
    notes.push({ span: latest.span, text, color: NOTE_COLORS.change });
  }
  return notes;
}

function prediction(event: BranchEvent): Note {
  const color = event.verdict === 'correct' ? NOTE_COLORS.right : NOTE_COLORS.wrong;
  return { span: event.span, text: `${MARKS[event.verdict]} ${eventText(event)}`, color };
}

function decoration(document: TextDocument, { span, text, color }: Note): DecorationOptions[] {
  if (span?.file !== pathOf(document.uri) || span.line > document.lineCount) return [];
  const { range } = document.lineAt(span.line - 1);
  return [
    {
      range: range.with(range.end),
      renderOptions: { after: { contentText: text, color: new ThemeColor(color) } },
    },
  ];
}
