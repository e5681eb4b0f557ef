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
import type { Server } from './server';

/** The two ways to draw one level of heat. */
interface Marks {
  readonly icon: TextEditorDecorationType;
  readonly stripe: TextEditorDecorationType;
}

/**
 * Marks costly branches in the gutter and the overview ruler. VS Code sets no breakpoint on a click at a gutter
 * icon, so the icon gives way to a stripe on the cursor's line, and throughout a file that is being debugged.
 */
export function showHeatMarks(server: Server): Disposable[] {
  const levels = HEAT_COLOURS.map((colours, i) => marksFor(i + 1, colours));
  const draw = (editor: TextEditor): void => {
    const { uri } = editor.document;
    const { heat = [], atMoment } = server.status(uri) ?? {};
    const isDebugged = atMoment === true || hasBreakpoints(uri);
    const givesWay = (line: number): boolean => isDebugged || line === editor.selection.active.line;
    const rangeOf = (line: number): Range => new Range(line, 0, line, 0);
    levels.forEach(({ icon, stripe }, i) => {
      const lines = heat.filter(({ level }) => level === i + 1).map(({ line }) => line);
      editor.setDecorations(stripe, lines.filter(givesWay).map(rangeOf));
      editor.setDecorations(icon, lines.filter((line) => !givesWay(line)).map(rangeOf));
    });
  };
  const drawAll = (): void => window.visibleTextEditors.forEach(draw);
  return [
    ...levels.flatMap(({ icon, stripe }) => [icon, stripe]),
    server.onDidChangeStatus(drawAll),
    window.onDidChangeVisibleTextEditors(drawAll),
    debug.onDidChangeBreakpoints(drawAll),
    window.onDidChangeTextEditorSelection(({ textEditor }) => {
      if (server.status(textEditor.document.uri)?.heat.length) draw(textEditor);
    }),
  ];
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
