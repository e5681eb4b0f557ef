import { OverviewRulerLane, Range, ThemeColor, window, type Disposable } from 'vscode';
import type { SourceLine } from '../../../server/src/analysis/debugging';
import { uriOf } from './places';

/** Lights the line that is about to run while the timeline is scrubbed, as the debugger does when it stops. */
export class Pointer implements Disposable {
  private readonly colour = new ThemeColor('editor.focusedStackFrameHighlightBackground');
  private readonly decoration = window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: this.colour,
    overviewRulerColor: this.colour,
    overviewRulerLane: OverviewRulerLane.Full,
  });

  show(place: SourceLine | undefined): void {
    const uri = place && uriOf(place.file).toString();
    for (const editor of window.visibleTextEditors) {
      const here = place && editor.document.uri.toString() === uri;
      editor.setDecorations(this.decoration, here ? [new Range(place.line - 1, 0, place.line - 1, 0)] : []);
    }
  }

  dispose(): void {
    this.decoration.dispose();
  }
}
