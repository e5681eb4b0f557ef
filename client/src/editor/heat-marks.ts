import {
  OverviewRulerLane,
  Range,
  SourceBreakpoint,
  ThemeColor,
  Uri,
  debug,
  window,
  type Disposable,
  type TextEditor,
  type TextEditorDecorationType,
} from 'vscode';
import { HEAT_COLOURS } from './heat-colours';
import type { EditorLink } from './link';

/** The two ways to draw one level of heat. */
interface Marks {
  readonly icon: TextEditorDecorationType;
  readonly stripe: TextEditorDecorationType;
}

/**
 * Marks costly branches in the gutter and the overview ruler. VS Code sets no breakpoint on a click at a gutter
 * icon, so the icon gives way to a stripe on the cursor's line, and throughout a file that is being debugged.
 */
export class HeatMarks implements Disposable {
  private readonly levels = HEAT_COLOURS.map((colours, i) => marksFor(i + 1, colours));
  private readonly subscriptions: Disposable[];

  constructor(private readonly link: EditorLink) {
    const drawAll = (): void => window.visibleTextEditors.forEach((editor) => this.draw(editor));
    this.subscriptions = [
      ...this.levels.flatMap(({ icon, stripe }) => [icon, stripe]),
      link.onDidChangeStatus(drawAll),
      window.onDidChangeVisibleTextEditors(drawAll),
      debug.onDidChangeBreakpoints(drawAll),
      window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (link.status(textEditor.document.uri)?.heat.length) this.draw(textEditor);
      }),
    ];
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private draw(editor: TextEditor): void {
    const { uri } = editor.document;
    const { heat = [], atMoment } = this.link.status(uri) ?? {};
    const isDebugged = atMoment === true || hasBreakpoints(uri);
    this.levels.forEach(({ icon, stripe }, i) => {
      const ranges = heat
        .filter(({ level }) => level === i + 1)
        .map(({ line }) => new Range(line, 0, line, 0));
      const givesWay = ({ start }: Range): boolean =>
        isDebugged || start.line === editor.selection.active.line;
      editor.setDecorations(stripe, ranges.filter(givesWay));
      editor.setDecorations(
        icon,
        ranges.filter((range) => !givesWay(range)),
      );
    });
  }
}

function hasBreakpoints(uri: Uri): boolean {
  return debug.breakpoints.some(
    (breakpoint) =>
      breakpoint instanceof SourceBreakpoint && breakpoint.location.uri.toString() === uri.toString(),
  );
}

function marksFor(level: number, { dark, light }: (typeof HEAT_COLOURS)[number]): Marks {
  const colour = new ThemeColor(`hunch.heat${level}`);
  const ruler = { overviewRulerColor: colour, overviewRulerLane: OverviewRulerLane.Left };
  return {
    icon: window.createTextEditorDecorationType({
      ...ruler,
      dark: { gutterIconPath: bars(level, dark) },
      light: { gutterIconPath: bars(level, light) },
      gutterIconSize: 'contain',
    }),
    stripe: window.createTextEditorDecorationType({
      ...ruler,
      isWholeLine: true,
      borderColor: colour,
      borderStyle: 'solid',
      borderWidth: `0 0 0 ${level}px`,
    }),
  };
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
