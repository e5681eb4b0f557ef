import { heatColour } from './heat-colour';

export const UNUSED = '.';
const LEVELS = 9;
const MAX_COLUMNS = 512;
/** In a sparse table an entry is drawn at least this big, in pixels, so that it can be found. */
const VISIBLE = 3;

export interface Grid {
  readonly columns: number;
  readonly rows: number;
  readonly cellHeight: number;
}

/** Lays cells out in rows of a power of two, so that entries which differ in a high bit line up. */
export function gridFor(cells: number): Grid {
  const columns = Math.max(1, Math.min(cells, MAX_COLUMNS, 2 ** Math.ceil(Math.log2(cells * 16) / 2)));
  const rows = Math.ceil(cells / columns);
  return { columns, rows, cellHeight: Math.max(1, Math.round(9.5 / Math.sqrt(rows))) };
}

export function paintHeat(canvas: HTMLCanvasElement, heat: string, grid: Grid, width: number): void {
  const { columns, rows, cellHeight } = grid;
  const scale = window.devicePixelRatio;
  canvas.width = Math.round(width * scale);
  canvas.height = Math.round(rows * cellHeight * scale);
  const context = canvas.getContext('2d');
  if (!context) return;
  const [across, down] = [canvas.width / columns, canvas.height / rows];
  const gap = Math.min(across, down) >= 3 * scale ? Math.round(scale) : 0;
  const fill = (cells: readonly number[], colour: string, least: number): void => {
    context.fillStyle = resolved(colour, canvas);
    for (const cell of cells) {
      const [column, row] = [cell % columns, Math.floor(cell / columns)];
      const [x, y] = [Math.round(column * across), Math.round(row * down)];
      const [right, bottom] = [Math.round((column + 1) * across), Math.round((row + 1) * down)];
      context.fillRect(x, y, Math.max(right - x - gap, least), Math.max(bottom - y - gap, least));
    }
  };
  const byLevel = Array.from({ length: LEVELS }, (): number[] => []);
  const unused: number[] = [];
  for (let cell = 0; cell < heat.length; cell++)
    (heat[cell] === UNUSED ? unused : byLevel[+heat[cell]]).push(cell);
  if (gap > 0) {
    fill(unused, heatColour(null), 1);
  } else {
    context.fillStyle = resolved(heatColour(null), canvas);
    context.fillRect(0, 0, canvas.width, canvas.height);
  }
  const least = unused.length > 0.98 * heat.length ? VISIBLE * scale : 1;
  byLevel.forEach((cells, level) => fill(cells, heatColour((2 * level) / (LEVELS - 1) - 1), least));
}

/** A canvas knows no CSS variables, so let an element work the colour out. */
function resolved(colour: string, element: HTMLElement): string {
  element.style.color = colour;
  return getComputedStyle(element).color;
}
