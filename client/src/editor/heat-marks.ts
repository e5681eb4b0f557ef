import {
  OverviewRulerLane,
  Range,
  ThemeColor,
  Uri,
  window,
  type Disposable,
  type TextEditor,
  type TextEditorDecorationType,
} from 'vscode';
import { HEAT_COLOURS } from './heat-colours';
import type { EditorLink } from './link';

/** Marks costly branches in the gutter and the overview ruler. */
export class HeatMarks implements Disposable {
  private readonly types = HEAT_COLOURS.map((colours, i) => decorationType(i + 1, colours));
  private readonly subscriptions: Disposable[];

  constructor(private readonly editor: EditorLink) {
    this.subscriptions = [
      ...this.types,
      editor.onDidChangeStatus(({ uri }) =>
        this.draw(window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri)),
      ),
      window.onDidChangeVisibleTextEditors((editors) => this.draw(editors)),
    ];
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private draw(editors: readonly TextEditor[]): void {
    for (const editor of editors) {
      const heat = this.editor.status(editor.document.uri)?.heat ?? [];
      this.types.forEach((type, i) => {
        const ranges = heat
          .filter(({ level }) => level === i + 1)
          .map(({ line }) => new Range(line, 0, line, 0));
        editor.setDecorations(type, ranges);
      });
    }
  }
}

function decorationType(
  level: number,
  { dark, light }: (typeof HEAT_COLOURS)[number],
): TextEditorDecorationType {
  return window.createTextEditorDecorationType({
    overviewRulerColor: new ThemeColor(`hunch.heat${level}`),
    overviewRulerLane: OverviewRulerLane.Left,
    dark: { gutterIconPath: bars(level, dark) },
    light: { gutterIconPath: bars(level, light) },
    gutterIconSize: 'contain',
  });
}

/** Three rising bars with `level` of them filled, so that the colour is not the only sign. */
function bars(level: number, colour: string): Uri {
  const shapes = [4, 7, 10].map((height, i) => {
    const paint = i < level ? `fill="${colour}"` : 'fill="#808080" opacity="0.3"';
    return `<rect x="${3 + 4 * i}" y="${13 - height}" width="3" height="${height}" rx="0.5" ${paint}/>`;
  });
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">${shapes.join('')}</svg>`;
  return Uri.parse(`data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`);
}
